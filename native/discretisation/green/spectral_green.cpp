#include "discretisation/green/spectral_green.h"

#include <cmath>
#include <numbers>

namespace tomomech {
namespace {

template <class Tensor>
auto times(const Tensor& tensor, const Spacing& vector) {
  typename Tensor::value_type product{};
  for (int item = 0; item < 9; ++item) product[item / 3] += tensor[item / 3][item % 3] * vector[item % 3];
  return product;
}

}  // namespace

SpectralGreen::SpectralGreen(const Extent& size, const Spacing& spacing, int components)
    : size_(size), spacing_(spacing), components_(components), transform_(size) {}

SpectralGreen::Wave SpectralGreen::waveAt(const Extent& index) const {
  Wave wave{};
  for (int axis = 0; axis < 3; ++axis) {
    const double angle = transform_.angle(index, axis);
    wave.direction[axis] = angle / spacing_[axis];
    wave.length += wave.direction[axis] * wave.direction[axis];
    wave.halfCell += angle / 2;
  }
  wave.highest = transform_.isHighest(index);
  wave.length = std::sqrt(wave.length);
  const double scale = wave.length > 0 ? 1 / wave.length : 0;
  for (double& part : wave.direction) part *= scale;
  return wave;
}

double SpectralGreen::filter(Field& field, const std::function<double(const Wave&, Number*)>& change) const {
  const auto atIndex = [&](const Extent& index, Number* values) { return change(waveAt(index), values); };
  return static_cast<double>(pointCount(size_)) * transform_.filter(field.plane(0), components_, components_, atIndex);
}

SpectralGreen::Tensor SpectralGreen::unpack(const Number* values) const {
  Tensor tensor{};
  for (int item = 0; item < (components_ == 3 ? 3 : 9); ++item) {
    const int entry = components_ == 6 ? strainIndex(3, item / 3, item % 3) : item;
    tensor[item / 3][item % 3] = values[entry] * (components_ == 6 && entry >= 3 ? std::numbers::sqrt2 / 2 : 1);
  }
  return tensor;
}

void SpectralGreen::pack(const Tensor& tensor, Number* values) const {
  for (int item = 0; item < (components_ == 3 ? 3 : 9); ++item) {
    const int entry = components_ == 6 ? strainIndex(3, item / 3, item % 3) : item;
    values[entry] = tensor[item / 3][item % 3] * (components_ == 6 && entry >= 3 ? std::numbers::sqrt2 : 1);
  }
}

// For a gradient the reference is μ H + (λ + μ) tr(H) I. It acts on compatible fields as Hooke's law does, and unlike
// that it has an inverse. A conductor is the first row of it, without the second term.

SpectralGreen::Tensor SpectralGreen::compliantStrain(const Tensor& stress, const Lame& reference) const {
  const double shear = components_ == 6 ? 2 * reference.mu : reference.mu;
  const double swelling = components_ == 3 ? 0 : reference.lambda + 2 * reference.mu - shear;
  Number trace = 0;
  int axes = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (size_[axis] == 1) continue;
    trace += stress[axis][axis];
    ++axes;
  }
  Tensor strain{};
  for (int item = 0; item < 9; ++item) {
    const int i = item / 3;
    const int j = item % 3;
    if (size_[j] == 1 && (components_ != 6 || size_[i] == 1)) continue;
    strain[i][j] = (stress[i][j] - (i == j ? swelling / (axes * swelling + shear) : 0) * trace) / shear;
  }
  return strain;
}

SpectralGreen::Tensor SpectralGreen::compatibleStrain(const Tensor& stress, const Spacing& normal,
                                                      const Lame& reference) const {
  auto moved = times(stress, normal);
  const double coupling =
      components_ == 3 ? 0 : (reference.lambda + reference.mu) / (reference.lambda + 2 * reference.mu);
  const Number along = coupling * (moved[0] * normal[0] + moved[1] * normal[1] + moved[2] * normal[2]);
  for (int axis = 0; axis < 3; ++axis) moved[axis] = (moved[axis] - along * normal[axis]) * (1 / reference.mu);
  Tensor strain;
  for (int item = 0; item < 9; ++item) {
    const int i = item / 3;
    const int j = item % 3;
    strain[i][j] = components_ == 6 ? 0.5 * (moved[i] * normal[j] + moved[j] * normal[i]) : moved[i] * normal[j];
  }
  return strain;
}

double SpectralGreen::apply(Field& field, const Lame& reference) const {
  const double shear = components_ == 6 ? 2 * reference.mu : reference.mu;
  const double swelling = components_ == 3 ? 0 : reference.lambda + 2 * reference.mu - shear;
  return filter(field, [&](const Wave& wave, Number* values) {
    const Tensor stress = unpack(values);
    const Tensor strain =
        wave.highest ? compliantStrain(stress, reference) : compatibleStrain(stress, wave.direction, reference);
    pack(strain, values);
    double squares = 0;
    for (int component = 0; component < components_; ++component) squares += std::norm(values[component]);
    return shear * squares + swelling * std::norm(strain[0][0] + strain[1][1] + strain[2][2]);
  });
}

void SpectralGreen::integrate(Field& field) const {
  filter(field, [&](const Wave& wave, Number* values) {
    const Spacing& normal = wave.direction;
    const auto moved = times(unpack(values), normal);
    const Number along = moved[0] * normal[0] + moved[1] * normal[1] + moved[2] * normal[2];
    const Number factor =
        wave.highest || wave.length == 0 ? 0 : std::polar(1 / wave.length, -wave.halfCell - std::numbers::pi / 2);
    for (int axis = 0; axis < 3; ++axis) {
      values[axis] = factor * (components_ == 6 ? 2.0 * moved[axis] - along * normal[axis] : moved[axis]);
    }
    return 0.0;
  });
}

}  // namespace tomomech
