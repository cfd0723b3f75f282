// The Cholesky factor of one block, and solving with it.

template <int N>
HOT void subtract(const Numbers<N>& terms, Span target) {
    auto rest = Numbers<N>::load(target);
    rest.add(terms.scaled(-1.0));
    rest.normalised().store(target);
}

// Takes rows [from, i) of the factor u out of row i, from column j on.
template <int N, size_t vectors = N == 1 ? 6 : 2>
HOT void eliminate_above(const Block& block, size_t i, size_t from, size_t j, Span u) {
    for (; j + (vectors - 1) * lane_count < block.size; j += vectors * lane_count) {
        Tile<N, 1, vectors> tile;
        for (size_t k = from; k < i; ++k) tile.add_product(u + (k * block.stride + i), 0, u + (k * block.stride + j));
        UNROLLED for (size_t v = 0; v < vectors; ++v) subtract(tile.sum[0][v], u + (i * block.stride + j + v * lane_count));
    }
    if constexpr (vectors > 1) eliminate_above<N, vectors - 1>(block, i, from, j, u);
}

// Completes row i of the factor u, from which the rows before `from` are taken out already.
template <int N>
bool finish_row(const Block& block, size_t i, size_t from, double raise, Span u) {
    const Span row = u + i * block.stride;
    const size_t start = i - i % lane_count;
    eliminate_above<N>(block, i, from, start, u);
    auto pivot = Number<N>::load(row + i);
    pivot.add(raise, 0);
    pivot = pivot.normalised();
    if (!(pivot.word[0] > 0 && std::isfinite(pivot.word[0]))) return false;
    pivot.store(row + i);
    const auto scale = Numbers<N>::broadcast(inverse_root(pivot));
    for (size_t j = start; j < block.size; j += lane_count)
        Numbers<N>::load(row + j).normalised().times(scale).store(row + j);
    for (size_t j = start; j < i; ++j) Number<N>::of(0).store(row + j);
    return true;
}

// Takes a band of finished rows out of a strip of the rows below. All indices count from the band's end.
template <int N>
void eliminate(const Strips<N, tile_width<N>>& band, size_t first, size_t size, size_t stride, Span rest) {
    constexpr size_t width = tile_width<N>, step = N * width;
    const double* strip = band.at(0, first).data;
    if (std::all_of(strip, strip + band.rows * step, [](double x) { return x == 0; })) return;
    for (size_t j = first; j < size; j += width)
        for (size_t i = first; i < std::min(first + width, size); i += tile_height<N>) {
            Tile<N> tile;
            const Span left = band.at(0, i), right = band.at(0, j);
            UNROLLED for (size_t r = 0; r < tile_height<N>; ++r) UNROLLED for (int w = 0; w < N; ++w)
                UNROLLED for (size_t c = 0; c < width; c += 8) __builtin_prefetch(rest.word(w) + (i + r) * stride + j + width + c, 0, 2);
            for (size_t k = 0; k < band.rows * step; k += step) tile.add_product(left + k, 1, right + k);
            UNROLLED for (size_t r = 0; r < tile_height<N>; ++r) UNROLLED for (size_t v = 0; v < tile_vectors<N>; ++v) {
                const size_t column = j + v * lane_count;
                if (i + r >= size || column >= size || column + lane_count <= i + r) continue;
                subtract(tile.sum[r][v], rest + ((i + r) * stride + column));
            }
        }
}

// Factors s + shift diag(s) + raise I, from the upper triangle of s. Several `members` may share the work, unless the
// caller is a task itself.
template <int N>
bool cholesky_of_block(Team& team, int members, const Block& block, Span s, double shift, double raise, Span u) {
    constexpr size_t width = tile_width<N>;
    // Each band is one pass over the rest of the matrix. In doubles that is costly once it has left the cache.
    const size_t size = block.size, stride = block.stride, band_rows = N == 1 && size > 600 ? 64 : 32;
    for (size_t i = 0; i < size; ++i)
        for (size_t j = i - i % lane_count; j < size; j += lane_count)
            Numbers<N>::load(s + (i * stride + j)).store(u + (i * stride + j));
    Buffer buffer;
    for (size_t first = 0;; first += band_rows) {
        const size_t end = std::min(first + band_rows, size), rest = size - end;
        for (size_t i = first; i < end; ++i)
            if (!finish_row<N>(block, i, first, shift * s[i * stride + i] + raise, u)) return false;
        if (!rest) return true;
        team.check();
        const Strips<N, width> band{buffer.reserve(Strips<N, width>::length(band_rows, stride)), band_rows};
        band.pack(u + (first * stride + end), stride, stride - end);
        auto work = [&](size_t strip, int) { eliminate<N>(band, strip * width, rest, stride, u + end * (stride + 1)); };
        team.run_or_loop((rest + width - 1) / width, members, work);
    }
}

template <int N>
void solve_factored(size_t size, Span u, Span b, Span x) {
    const size_t stride = round_up(size, lane_count);
    Buffer buffer;
    const Span rest{buffer.zeros(N * stride), stride};
    for (size_t i = 0; i < size; ++i) Number<N>::load(b + i).store(rest + i);
    for (size_t i = 0; i < size; ++i) {
        auto solved = quotient(Number<N>::load(rest + i), Number<N>::load(u + (i * stride + i)));
        solved.store(x + i);
        add_multiple<N>(rest, Numbers<N>::broadcast(solved.scaled(-1)), u + i * stride, i, size);
    }
    for (size_t i = size; i-- > 0;) {
        Span diagonal = u + (i * stride + i);
        auto sum = Number<N>::load(x + i);
        sum.add(dot_product<N>(size - i - 1, diagonal + 1, x + (i + 1)).scaled(-1));
        quotient(sum, Number<N>::load(diagonal)).store(x + i);
    }
}
