// Batched exact integer arithmetic. The last axis of every array runs over the limbs of a number.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <stdexcept>

#include "limbs.hpp"

namespace nb = nanobind;
using namespace limbs;

namespace {

template <size_t Axes> using Input = nb::ndarray<const Limb, nb::ndim<Axes>, nb::c_contig, nb::device::cpu>;
template <size_t Axes> using Output = nb::ndarray<Limb, nb::ndim<Axes>, nb::c_contig, nb::device::cpu>;
using Strided = nb::ndarray<const Limb, nb::device::cpu>;
using Whole = nb::ndarray<Limb, nb::c_contig, nb::device::cpu>;
using Indices = nb::ndarray<const std::int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

constexpr size_t cached_limbs = 1 << 14;

void require(bool condition) {
    if (!condition) throw std::invalid_argument("the operands do not fit together");
}

size_t checked(std::int64_t index, size_t size) {
    if (size_t(index) >= size) throw std::out_of_range("an index is out of range");
    return size_t(index);
}

size_t bit_length(Input<2> numbers) {
    size_t bits = 0;
    with_width(numbers.shape(1), [&](auto width) {
        for (size_t i = width; i-- > 0 && !bits;) {
            Limb seen = 0;
            for (const Limb *number = numbers.data(), *end = number + numbers.size(); number != end; number += width)
                seen |= number[i] ^ sign_fill(number[width - 1]);
            if (seen) bits = 64 * (i + 1) - __builtin_clzll(seen);
        }
    });
    return bits;
}

void resize(Input<2> numbers, Output<2> out) {
    require(numbers.shape(0) == out.shape(0));
    size_t from = numbers.shape(1);
    with_width(out.shape(1), [&](auto width) {
        const Limb* number = numbers.data();
        for (Limb *target = out.data(), *end = target + out.size(); target != end; target += width, number += from)
            for (size_t i = 0; i < width; ++i) target[i] = i < from ? number[i] : sign_fill(number[from - 1]);
    });
}

// An operand's step along an axis of the result, with NumPy's broadcasting.
std::int64_t step_along(size_t axis, const Strided& operand, const Whole& out) {
    if (axis + operand.ndim() < out.ndim()) return 0;
    const size_t own = axis + operand.ndim() - out.ndim();
    require(operand.shape(own) == out.shape(axis) || operand.shape(own) == 1);
    return operand.shape(own) == 1 ? 0 : operand.stride(own);
}

struct Axis {
    size_t count;
    std::int64_t x_step, y_step;
};

// Walks two strided arrays in C order; returns the next place in `out`.
template <class Width>
Limb* multiply_from(const Axis* axis, const Axis* last, const Limb* x, const Limb* y, Limb* out, Width width) {
    const auto [count, x_step, y_step] = *axis;
    if (axis != last) {
        for (size_t k = 0; k < count; ++k, x += x_step, y += y_step) out = multiply_from(axis + 1, last, x, y, out, width);
        return out;
    }
    for (size_t k = 0; k < count; ++k, x += x_step, y += y_step, out += width)
        for (size_t i = 0; i < width; ++i) add_multiple<false>(out + i, y, x[i], width - i);
    return out;
}

void add_products(Strided a, Strided b, Whole out) {
    require(out.ndim() > 0);
    const size_t limbs = out.shape(out.ndim() - 1);
    for (const Strided* operand : {&a, &b}) {
        const size_t last = operand->ndim() - 1;
        require(last < out.ndim() && operand->shape(last) == limbs);
        require(limbs == 1 || out.size() == 0 || operand->stride(last) == 1);
    }
    std::vector<Axis> axes{{1, 0, 0}};
    for (size_t axis = 0; axis + 1 < out.ndim(); ++axis)
        axes.push_back({out.shape(axis), step_along(axis, a, out), step_along(axis, b, out)});
    with_width(limbs, [&](auto width) { multiply_from(&axes.front(), &axes.back(), a.data(), b.data(), out.data(), width); });
}

void add_matrix_products(Input<4> a, Input<4> b, Output<4> out) {
    size_t batch = out.shape(0), rows = out.shape(1), columns = out.shape(2), inner = a.shape(2), a_width = a.shape(3);
    require(a.shape(1) == rows && b.shape(1) == inner && b.shape(2) == columns && b.shape(3) == out.shape(3));
    require((a.shape(0) == batch || a.shape(0) == 1) && (b.shape(0) == batch || b.shape(0) == 1));
    Factor factor(a_width);
    with_width(out.shape(3), [&](auto width) {
        const size_t row = columns * width, step = b.shape(0) == 1 ? 0 : inner * row;
        // A left matrix that is shared meets a run of right ones, so that each of its entries is read once for all.
        const size_t run = a.shape(0) == 1 ? 1 + cached_limbs / (1 + (rows + inner) * row) : 1;
        for (size_t first = 0; first < batch; first += run) {
            const Limb* left = a.data() + (a.shape(0) == 1 ? 0 : first) * rows * inner * a_width;
            for (size_t i = 0; i < rows; ++i)
                for (size_t k = 0; k < inner; ++k, left += a_width) {
                    if (std::all_of(left, left + a_width, [](Limb limb) { return limb == 0; })) continue;
                    factor.load(left);
                    for (size_t n = first; n < std::min(first + run, batch); ++n)
                        factor.add_row(out.data() + (n * rows + i) * row, b.data() + n * step + k * row, columns, width);
                }
        }
    });
}

void add_rows(Indices targets, Input<2> factors, Indices sources, Input<3> rows, Output<3> out) {
    size_t terms = targets.size(), columns = out.shape(1);
    require(factors.shape(0) == terms && sources.size() == terms);
    require(rows.shape(1) == columns && rows.shape(2) == out.shape(2));
    Factor factor(factors.shape(1));
    with_width(out.shape(2), [&](auto width) {
        for (size_t k = 0; k < terms; ++k) {
            factor.load(factors.data() + k * factors.shape(1));
            factor.add_row(out.data() + checked(targets(k), out.shape(0)) * columns * width,
                           rows.data() + checked(sources(k), rows.shape(0)) * columns * width, columns, width);
        }
    });
}

void to_words(Input<2> numbers, Indices exponents, nb::ndarray<double, nb::ndim<2>, nb::c_contig, nb::device::cpu> out) {
    size_t count = numbers.shape(0);
    require(exponents.size() == count && out.shape(1) == count);
    Factor number(numbers.shape(1));
    for (size_t k = 0; k < count; ++k) {
        number.load(numbers.data() + k * numbers.shape(1));
        number.to_words(out.data() + k, out.shape(0), count, exponents(k));
    }
}

}  // namespace

NB_MODULE(_integers, module) {
    using Unlocked = nb::call_guard<nb::gil_scoped_release>;
    // An output that nanobind converted would be a copy, and the result lost.
    auto out = nb::arg("out").noconvert();
    module.def("bit_length", bit_length);
    module.def("resize", resize, nb::arg("numbers"), out);
    module.def("add_products", add_products, nb::arg("a"), nb::arg("b"), out, Unlocked());
    module.def("add_matrix_products", add_matrix_products, nb::arg("a"), nb::arg("b"), out, Unlocked());
    module.def("add_rows", add_rows, nb::arg("targets"), nb::arg("factors"), nb::arg("sources"), nb::arg("rows"), out, Unlocked());
    module.def("to_words", to_words, nb::arg("numbers"), nb::arg("exponents"), out, Unlocked());
}
