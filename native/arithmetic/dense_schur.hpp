// A block's share of the Schur complement as the Gram matrix <h F_i hᵀ, h F_j hᵀ>, for dense F_i.
//
// As many F_i as fill a few vectors form a *panel*: a list of entries, each holding word 0 of all of them, then word 1,
// and so on. The vector lanes run across the F_i, so triangles and tiny blocks waste no lane, and both products of
// h F hᵀ and the Gram product are the same step, `tile`: a few rows of numbers times one list of entries.
// Only the first vectors of the last panel may be *live*, that is, hold an F_i.
//
// In double-double, `tile` starts each leading sum s at an offset C = 4 |a| |b| ≥ 4 Σ |a_k b_k|. Then s stays
// within a quarter of C, so that for t = fma(a, b, s) the difference s - t is exact and fma(a, b, s - t) is the
// rounding error. A term costs four multiply-adds and two additions, against ten operations without the
// offset. The error is about 2^-100 |a| |b|. As that bound is in norms, the columns of h are first scaled to
// equal size, and the F_i the other way. Triple-doubles take that idea further, in grid.hpp.

template <int N>
struct DenseSchur {
    static constexpr size_t vectors = N == 1 ? 3 : 2, panel_width = vectors * lane_count;
    static constexpr size_t tile_rows = tile_height<N>;
    static constexpr size_t gram_rows = tile_rows * (register_count > 16 && N == 1 ? 2 : 1);
    static constexpr size_t entry = N * panel_width;                  // doubles in an entry
    static constexpr size_t chunk = 128 / N;                          // entries that stay in the first cache
    static constexpr size_t group = N == 1 ? 8 : 4;                   // panels along a side of a Gram task

    template <size_t rows, size_t live>
    struct Sums {
        Numbers<N> sum[rows][live];
    };

    HOT static Span part(const double* entry_start, size_t which) {
        return {const_cast<double*>(entry_start) + which * lane_count, panel_width};
    }

    // Returns Σ_k a[k][r] b[k][lane], where a[k] lies `step` doubles after a[k - 1] and its words `pitch` apart.
    // In the Gram product, it meanwhile fetches a quarter of a chunk from `upcoming` on.
    template <size_t rows, size_t live, size_t step, size_t pitch>
    HOT static Sums<rows, live> tile(const Grid<N>& grid, size_t terms, const double* a, const double* a_norms,
                                     const double* b, const double* b_norms, const double* upcoming = nullptr) {
        Numbers<N> sums[rows][live];
        Lanes offset[rows][live];
        UNROLLED for (size_t r = 0; r < rows; ++r) UNROLLED for (size_t v = 0; v < live; ++v) {
            offset[r][v] = 0.0;
            if constexpr (N > 1) {
                read(b_norms + v * lane_count, offset[r][v]);
                offset[r][v] = offset[r][v] * Lanes(N == 2 ? 4 * a_norms[r] : a_norms[r]);
            }
            sums[r][v] = N > 2 ? grid.start(offset[r][v]) : Numbers<N>::of(offset[r][v]);
        }
        for (const double* end = b + terms * entry; b != end; a += step, b += entry) {
            if constexpr (step == entry) {
                __builtin_prefetch(upcoming += entry / 4, 0, 2);
                __builtin_prefetch(a + 12 * entry);
            }
            UNROLLED for (size_t r = 0; r < rows; ++r) {
                auto x = Numbers<N>::broadcast(Span{const_cast<double*>(a) + r, pitch});
                UNROLLED for (size_t v = 0; v < live; ++v) {
                    auto y = Numbers<N>::load(part(b, v));
                    auto& sum = sums[r][v];
                    if constexpr (N == 1) {
                        sum.add_product(x, y);
                    } else if constexpr (N == 2) {
                        Lanes next = fused(x.word[0], y.word[0], sum.word[0]);
                        Lanes error = fused(x.word[0], y.word[0], sum.word[0] - next);
                        sum.word[1] = fused(x.word[1], y.word[0], sum.word[1]) + fused(x.word[0], y.word[1], error);
                        sum.word[0] = next;
                    } else {
                        grid.add_product(sum, x, y);
                    }
                }
            }
        }
        Sums<rows, live> tile;
        UNROLLED for (size_t r = 0; r < rows; ++r) UNROLLED for (size_t v = 0; v < live; ++v) {
            if constexpr (N == 2) sums[r][v].word[0] = sums[r][v].word[0] - offset[r][v];
            if constexpr (N > 2) tile.sum[r][v] = grid.total(sums[r][v], offset[r][v]);
            else tile.sum[r][v] = sums[r][v];
        }
        return tile;
    }

    static const Grid<N>& chunk_grid() {
        static const Grid<N> grid(chunk);
        return grid;
    }

    // Returns what `tile` takes as the norm of a list with this sum of squares.
    static double norm_of(double squares) { return N > 2 ? Grid<N>::unit(std::sqrt(squares)) : std::sqrt(squares); }

    // Makes a list of entries ready for `tile`, and finds the norms of its lanes.
    template <size_t live>
    static void prepare(const Grid<N>& grid, double* entries, size_t count, double* norms) {
        if constexpr (N > 1) {
            Lanes squares[vectors] = {0.0, 0.0}, leading;
            for (size_t k = 0; k < count; ++k) UNROLLED for (size_t v = 0; v < live; ++v) {
                read(entries + k * entry + v * lane_count, leading);
                squares[v] = fused(leading, leading, squares[v]);
            }
            UNROLLED for (size_t v = 0; v < live; ++v) write(squares[v], norms + v * lane_count);
            for (size_t lane = 0; lane < live * lane_count; ++lane) norms[lane] = norm_of(norms[lane]);
        }
        if constexpr (N > 2)
            for (size_t k = 0; k < count; ++k) UNROLLED for (size_t v = 0; v < live; ++v)
                grid.cut(part(entries + k * entry, v), Numbers<1>::load(part(norms, v)).word[0]);
    }

    // One block's h with balanced columns, packed for `tile` in strips of tile_rows rows.
    struct Factor {
        std::vector<double> strips, row_norms, column_scales;
        size_t size = 0;
        Grid<N> grid{0};

        void pack(const Block& block, Span h) {
            size = block.size;
            grid = Grid<N>(size);
            strips.assign(round_up(size, tile_rows) * size * N, 0.0);
            row_norms.assign(round_up(size, tile_rows), 0.0);
            column_scales.resize(size);
            for (size_t k = 0; k < size; ++k) {
                double largest = 0;
                for (size_t i = 0; N > 1 && i <= k; ++i) largest = std::max(largest, std::abs(h[i * block.stride + k]));
                column_scales[k] = std::isnormal(largest) ? std::ldexp(1.0, std::ilogb(largest)) : 1.0;
                for (size_t i = 0; i <= k; ++i) {
                    auto value = Number<N>::load(h + (i * block.stride + k)).scaled(1 / column_scales[k]);
                    value.store({&strips[at(i - i % tile_rows, k) + i % tile_rows], tile_rows});
                    row_norms[i] += value.word[0] * value.word[0];
                }
            }
            for (double& norm : row_norms) norm = norm_of(norm);
            if constexpr (N > 2)
                for (size_t i = 0; i < size; ++i)
                    for (size_t k = i; k < size; ++k) grid.cut({&strips[at(i, k)], 1}, row_norms[i]);
        }

        size_t at(size_t first_row, size_t column) const { return (first_row * size + column * tile_rows) * N; }

        // Multiplies rows i, i + 1, ... of h by a list of `size` entries.
        template <size_t live>
        HOT Sums<tile_rows, live> times(size_t i, const double* entries, const double* norms) const {
            return tile<tile_rows, live, N * tile_rows, tile_rows>(grid, size - i, &strips[at(i, i)], &row_norms[i],
                                                                   entries + i * entry, norms);
        }
    };

    // The share of one block: which segments it has, and how they fall into panels and tasks.
    struct Share {
        const Block* block;
        int64_t first_segment;
        size_t segments, nonzeros, entries, panels, groups;

        Share(const Layout& layout, const Constraints& f, size_t index)
            : block(&layout.blocks[index]), first_segment(f.first_segment[index]),
              segments(f.first_segment[index + 1] - first_segment),
              nonzeros(f.first_entry[first_segment + segments] - f.first_entry[first_segment]),
              entries(block->size * (block->size + 1) / 2),
              panels((segments + panel_width - 1) / panel_width), groups((panels + group - 1) / group) {}

        // A panel ends with the norms of its lanes in each chunk.
        size_t panel_length() const { return entries * entry + (entries + chunk - 1) / chunk * panel_width; }
        size_t scratch_length() const { return (block->area() + block->size) * entry; }
        double cycles() const {
            const double lanes = round_up(segments, lane_count), terms = entries * lanes * (block->size + lanes / 2);
            constexpr double per_term[] = {0.62, 3.3, 10}, per_entry[] = {24, 56, 280};
            return (per_term[N - 1] * terms + per_entry[N - 1] * entries * lanes) / lane_count +
                   N * (2 * nonzeros + segments * segments);
        }
    };

    // Writes the upper triangles of a panel's F_i into `matrix`, a few rows at a time so that these stay in the cache.
    static void spread(const Constraints& f, const Share& share, size_t index, double* matrix) {
        const size_t size = share.block->size, stride = share.block->stride;
        const size_t lanes = std::min(panel_width, share.segments - index * panel_width);
        const int64_t* first_entry = f.first_entry + share.first_segment + index * panel_width;
        const int32_t* place = f.place;
        const Span values = f.values;
        int64_t next[panel_width];
        std::copy_n(first_entry, lanes, next);
        for (size_t i = 0; i < size;) {
            for (size_t cleared = 0; i < size && cleared < 3000 / entry; cleared += size - i++)
                std::fill(matrix + (i * stride + i) * entry, matrix + (i * stride + size) * entry, 0.0);
            const int32_t end = int32_t(i * stride);
            for (size_t lane = 0; lane < lanes; ++lane) {
                int64_t e = next[lane];
                const int64_t last = first_entry[lane + 1];
                auto put = [&] { Number<N>::load(values + e).store({matrix + place[e] * entry + lane, panel_width}), ++e; };
                while (e + 4 <= last && place[e + 3] < end) put(), put(), put(), put();
                while (e < last && place[e] < end) put();
                next[lane] = e;
            }
        }
    }

    // Fills a panel with the lower triangles of h F hᵀ, by columns, with the diagonal divided by √2.
    template <size_t live = vectors>
    static void transform(Team& team, const Constraints& f, const Share& share, const Factor& h, size_t index,
                          double* matrix, double* panel) {
        if constexpr (live > 1)
            if (share.segments <= index * panel_width + (live - 1) * lane_count)
                return transform<live - 1>(team, f, share, h, index, matrix, panel);
        static const Number<N> root_half = inverse_root(Number<N>::of(2));
        const size_t size = share.block->size, stride = share.block->stride;
        double* row = matrix + size * stride * entry;
        auto at = [&](size_t i, size_t j) { return matrix + (i * stride + j) * entry; };
        spread(f, share, index, matrix);
        const int64_t* first_entry = f.first_entry + share.first_segment;
        const int64_t from = first_entry[std::min((index + 1) * panel_width, share.segments)];
        const int64_t to = first_entry[std::min((index + 2) * panel_width, share.segments)];
        Upcoming result(panel, panel + share.panel_length()), places(f.place + from, f.place + to);
        Upcoming values(&f.values[from], &f.values[to]);
        // Column k of h F is needed down to the diagonal only. It replaces that of F, which no later k reads.
        double norms[panel_width];
        for (size_t k = 0; k < size; ++k) {
            if (size >= long_row) team.check();
            const double *scales = h.column_scales.data(), *source = at(0, k);
            for (size_t l = 0; l < size; source += l++ < k ? stride * entry : entry) UNROLLED for (size_t v = 0; v < live; ++v) {
                const auto numbers = Numbers<N>::load(part(source, v));
                (N > 1 ? numbers.scaled(scales[k] * scales[l]) : numbers).store(part(row + l * entry, v));
            }
            prepare<live>(h.grid, row, size, norms);
            for (size_t j = 0; j <= k; j += tile_rows) {
                result.fetch(tile_rows * entry / 8);
                auto product = h.template times<live>(j, row, norms);
                UNROLLED for (size_t r = 0; r < tile_rows; ++r) UNROLLED for (size_t v = 0; v < live; ++v)
                    if (j + r <= k) product.sum[r][v].normalised().store(part(at(j + r, k), v));
            }
        }
        double* column = panel;
        for (size_t j = 0; j < size; column += (size - j++) * entry) {
            if (size >= long_row) team.check();
            size_t start = j - j % tile_rows;
            std::fill(at(j, start), at(j, j), 0.0);
            prepare<live>(h.grid, at(j, j), size - j, norms);
            for (size_t i = start; i < size; i += tile_rows) {
                values.fetch(tile_rows * panel_width / 8);
                places.fetch(tile_rows * panel_width / 16);
                auto product = h.template times<live>(i, at(j, 0), norms);
                UNROLLED for (size_t r = 0; r < tile_rows; ++r) UNROLLED for (size_t v = 0; v < live; ++v)
                    if (j <= i + r && i + r < size)
                        product.sum[r][v].normalised().store(part(column + (i + r - j) * entry, v));
            }
            for (size_t v = 0; v < live; ++v)
                Numbers<N>::load(part(column, v)).times(Numbers<N>::broadcast(root_half)).store(part(column, v));
        }
        for (size_t k = 0; k < share.entries; k += chunk, column += panel_width)
            prepare<live>(chunk_grid(), panel + k * entry, std::min(chunk, share.entries - k), column);
    }

    // Adds one chunk's terms to a tile of the Gram product that is `columns` wide. The first chunk starts the sums.
    template <size_t live = vectors>
    HOT static void add_tile(size_t columns, size_t k, size_t terms, size_t norms, const double* a, const double* b,
                             const double* upcoming, double* sums) {
        if constexpr (live > 1)
            if (columns <= (live - 1) * lane_count) return add_tile<live - 1>(columns, k, terms, norms, a, b, upcoming, sums);
        auto product = tile<gram_rows, live, entry, panel_width>(chunk_grid(), terms, a + k * entry, a + norms,
                                                                 b + k * entry, b + norms, upcoming);
        UNROLLED for (size_t r = 0; r < gram_rows; ++r) UNROLLED for (size_t v = 0; v < live; ++v) {
            const Span sum = part(sums + r * entry, v);
            if (k) product.sum[r][v].add(Numbers<N>::load(sum));
            product.sum[r][v].normalised().store(sum);
        }
    }

    // Adds to `out` twice the products of the panels of one group with those of a later or equal one.
    static void gram(Team& team, const Constraints& f, const Share& share, const double* panels, size_t row_group,
                     size_t column_group, Buffer& buffer, Span out) {
        const size_t first_p = row_group * group, end_p = std::min(first_p + group, share.panels);
        const size_t first_q = column_group * group, end_q = std::min(first_q + group, share.panels);
        const size_t length = share.panel_length(), rows = (end_p - first_p) * panel_width;
        const size_t first_i = first_p * panel_width, end_i = std::min(end_p * panel_width, share.segments);
        double* sums = buffer.reserve(group * group * panel_width * entry);
        auto sum_at = [&](size_t i, size_t q) { return sums + ((q - first_q) * rows + i - first_i) * entry; };
        for (size_t k = 0; k < share.entries; k += chunk) {
            if (k % (16 * chunk) == chunk) team.check();
            const size_t terms = std::min(chunk, share.entries - k);
            const size_t norms = share.entries * entry + k / chunk * panel_width;
            // Each of the first tiles fetches a quarter of some panel's next chunk.
            size_t quarter = 4 * first_p;
            for (size_t q = first_q; q < end_q; ++q)
                for (size_t i = first_i; i < std::min(end_i, (q + 1) * panel_width); i += gram_rows) {
                    const double* upcoming = panels + quarter / 4 * length + (k + chunk + quarter % 4 * chunk / 4) * entry;
                    if (quarter + 1 < 4 * end_q && ++quarter == 4 * end_p) quarter = 4 * first_q;
                    // Whole vectors below the diagonal are left out.
                    const size_t j = std::max(q * panel_width, i - i % lane_count), lane = j % panel_width;
                    add_tile(std::min(share.segments - j, panel_width - lane), k, terms, norms,
                             panels + i / panel_width * length + i % panel_width, panels + q * length + lane, upcoming,
                             sum_at(i, q) + lane);
                }
        }
        const int32_t* variable = f.variable + share.first_segment;
        const size_t stride = round_up(f.variables, lane_count), end_j = std::min(end_q * panel_width, share.segments);
        for (size_t i = first_i; i < end_i; ++i)
            for (size_t q = std::max(first_q, i / panel_width); q < end_q; ++q) {
                const size_t from = std::max(i, q * panel_width), count = std::min((q + 1) * panel_width, end_j) - from;
                const Span terms{sum_at(i, q) + from % panel_width, panel_width}, row = out + variable[i] * stride;
                if (count < panel_width || size_t(variable[from + count - 1] - variable[from]) >= count) {
                    add_doubled<N>(terms, variable + from, count, row);
                    continue;
                }
                UNROLLED for (size_t j = 0; j < panel_width; j += lane_count) {  // the variables are consecutive
                    auto sum = Numbers<N>::load(row + (variable[from] + j));
                    sum.add(Numbers<N>::load(terms + j).scaled(2.0));
                    sum.normalised().store(row + (variable[from] + j));
                }
            }
    }

    // Each block's panels are made and then multiplied. Several threads meanwhile make the next block's in a second room.
    // Every sum is taken in the same order whatever the number of threads.
    static void add(Team& team, const Layout& layout, const Constraints& f, Span h, const std::vector<size_t>& chosen,
                    Span out) {
        struct Task {
            size_t share, after;
            bool is_gram;
            size_t first, second;
        };
        std::vector<Share> shares;
        size_t room = 0, scratch = 0;
        double cycles = 0;
        for (size_t index : chosen) {
            shares.emplace_back(layout, f, index);
            room = std::max(room, shares.back().panels * shares.back().panel_length());
            scratch = std::max(scratch, shares.back().scratch_length());
            cycles += shares.back().cycles();
        }
        struct Member {
            Buffer matrix, sums;
            Factor factor;
            const Share* packed = nullptr;
        };
        std::vector<Member> members(team.members(cycles));
        const size_t room_count = std::min<size_t>(members.size(), 2);
        std::vector<Task> tasks;
        for (size_t stage = 0; stage <= shares.size(); ++stage) {
            const size_t after = tasks.size();
            // The long tasks come first, so that the threads finish a stage together.
            for (size_t apart = stage ? shares[stage - 1].groups : 0; apart-- > 0;)
                for (size_t g = 0; g + apart < shares[stage - 1].groups; ++g) tasks.push_back({stage - 1, after, true, g, g + apart});
            for (size_t p = 0; stage < shares.size() && p < shares[stage].panels; ++p) tasks.push_back({stage, after, false, p, 0});
        }
        Buffer buffer;
        double* rooms = buffer.reserve(room_count * room);
        team.run(tasks.size(), int(members.size()), [&](size_t index, int who) {
            const Task& task = tasks[index];
            const Share& share = shares[task.share];
            double* panels = rooms + task.share % room_count * room;
            team.await(task.after);
            Member& member = members[who];
            if (task.is_gram) return gram(team, f, share, panels, task.first, task.second, member.sums, out);
            if (member.packed != &share) member.factor.pack(*share.block, h + share.block->start);
            member.packed = &share;
            transform(team, f, share, member.factor, task.first, member.matrix.reserve(scratch),
                      panels + task.first * share.panel_length());
        });
    }
};
