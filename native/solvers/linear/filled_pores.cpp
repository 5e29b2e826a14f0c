#include "solvers/linear/filled_pores.h"

#include <numbers>

namespace tomomech {
namespace {

/// The paper's stiffness of the filler, as a share of the solid's Young's modulus or conductivity.
constexpr double kFillerShare = 1e-4;

double stiffestSolid(const StrainSpace& space) {
  double most = 0;
  for (const Moduli& moduli : space.model().moduli) {
    const auto [lambda, mu] = isotropicPart(space.components(), moduli);
    if (mu > 0) most = std::max(most, space.components() == 1 ? mu : mu * (3 * lambda + 2 * mu) / (lambda + mu));
  }
  return most;
}

/// The unknowns are the six free mean strains, and then the displacement's Fourier coefficients. Each of those is
/// scaled by the root of its multiplicity, so that plain sums of products are means over the cell.
class FilledPores final : public StrainSystem {
 public:
  explicit FilledPores(const StrainSpace& space)
      : StrainSystem(space),
        transform_(space.transform()),
        components_(space.components()),
        entries_(space.entries()),
        filler_(kFillerShare * stiffestSolid(space)),
        work_(transform_.length(entries_ + components_)) {}

  [[nodiscard]] Index length() const override { return 6 + 2 * pointCount(transform_.waves()) * components_; }
  [[nodiscard]] double dot(Constants left, Constants right) const override { return sumOfProducts(left, right); }
  [[nodiscard]] bool minimisesEnergy() const override { return false; }
  [[nodiscard]] bool isVariational() const override { return false; }

  double evaluate(Constants unknowns, Variables forces) override {
    differentiate(unknowns);
    Values strain(space_.length());
    combine(0, strain, 1, work_);
    space_.addLoad(1, strain);
    const double energy = respond(strain, work_);
    balance(forces);
    return energy;
  }

  void apply(Constants unknowns, Variables forces) override {
    differentiate(unknowns);
    space_.map(space_.law(), work_, work_);
    balance(forces);
  }

  void precondition(Constants forces, Variables correction) override {
    const double lambda = space_.reference().lambda;
    const double mu = space_.reference().mu;
    const double coupling = components_ == 1 ? 0 : -(lambda + mu) / (lambda + 2 * mu);
    space_.forEachRow([&](Index y, Index z) {
      for (Extent wave = {0, y, z}; wave[0] < transform_.waves()[0]; ++wave[0]) {
        const Direction direction = directionOf(wave);
        const double compliance = direction.squared > 0 ? 1 / (mu * direction.squared) : 0;
        scale(direction, compliance, coupling, at(forces, wave), at(correction, wave));
      }
    });
    Voigt stress{};
    std::copy_n(forces.begin(), 6, stress.begin());
    const Voigt strain = space_.referenceStrain(stress);
    std::array<Amplitude, 6> free;
    std::ranges::copy(strain, free.begin());
    space_.projector().project({}, free.data(), space_.freeMeans());
    for (int entry = 0; entry < 6; ++entry) correction[entry] = free[entry].real();
  }

  void fields(Constants unknowns, Variables strain, Variables stress) override {
    differentiate(unknowns);
    StrainSystem::fields(work_, strain, stress);
  }

 private:
  /// A wave vector and its squared length. Both are zero at the highest frequency.
  struct Direction {
    Spacing vector{};
    double squared = 0;
  };

  [[nodiscard]] Direction directionOf(const Extent& wave) const {
    Direction direction;
    for (int axis = 0; axis < 3 && !transform_.isHighest(wave); ++axis) {
      direction.vector[axis] = transform_.angle(wave, axis) / space_.model().spacing[axis];
      direction.squared += direction.vector[axis] * direction.vector[axis];
    }
    return direction;
  }

  [[nodiscard]] Index startOf(const Extent& wave) const {
    return 6 + 2 * offsetOf(transform_.waves(), wave[0], wave[1], wave[2]) * components_;
  }
  [[nodiscard]] Amplitude* at(Variables values, const Extent& wave) const {
    return reinterpret_cast<Amplitude*>(&values[startOf(wave)]);
  }
  [[nodiscard]] const Amplitude* at(Constants values, const Extent& wave) const {
    return reinterpret_cast<const Amplitude*>(&values[startOf(wave)]);
  }
  [[nodiscard]] double weightOf(const Extent& wave) const {
    return transform_.multiplicity(wave) == 1 ? 1 : std::numbers::sqrt2;
  }

  /// Writes `factor` times the sum of a vector and `coupling` times its part along the wave.
  void scale(const Direction& direction, double factor, double coupling, const Amplitude* from, Amplitude* to) const {
    Amplitude along = 0;
    for (int axis = 0; axis < components_; ++axis) along += direction.vector[axis] * from[axis];
    along *= direction.squared > 0 ? coupling / direction.squared : 0;
    for (int axis = 0; axis < components_; ++axis) to[axis] = factor * (from[axis] + along * direction.vector[axis]);
  }

  /// Leaves in `work_` the strain, and behind it the force that the filler would exert everywhere.
  void differentiate(Constants unknowns) {
    transform_.filter(work_.begin(), 0, entries_ + components_, [&](const Extent& wave, Amplitude* values) {
      const Direction direction = directionOf(wave);
      const Amplitude* const moved = at(unknowns, wave);
      const double share = 1 / weightOf(wave);
      std::fill_n(values, entries_, 0);
      for (int item = 0; item < 3 * components_; ++item) {
        const int entry = strainIndex(components_, item / 3, item % 3);
        const double slope = share * StrainSpace::mandelShare(entry) * direction.vector[item % 3];
        values[entry] += slope * Amplitude{-moved[item / 3].imag(), moved[item / 3].real()};
      }
      if (wave == Extent{}) std::copy_n(unknowns.begin(), entries_, values);
      const double stiffness = share * filler_ * direction.squared;
      scale(direction, components_ == 1 ? stiffness : stiffness / 2, components_ == 1 ? 0 : 1, moved,
            values + entries_);
      return 0.0;
    });
  }

  /// The filler's force in `work_` acts in the pores alone.
  void confineFiller() {
    const CellModel& model = space_.model();
    space_.forEachRow([&](Index y, Index z) {
      const std::uint32_t* const laws = &model.laws[offsetOf(model.cells, 0, y, z)];
      for (int component = 0; component < components_; ++component) {
        double* const row = work_.begin() + transform_.rowStart(entries_ + component, y, z);
        for (Index x = 0; x < model.cells[0]; ++x) row[x] = laws[x] == kEmpty ? row[x] : 0;
      }
    });
  }

  /// From the stress and the filler's force in `work_`.
  void balance(Variables forces) {
    confineFiller();
    const double lambda = space_.reference().lambda;
    const double shear = (components_ == 1 ? 1 : 2) * space_.reference().mu;
    transform_.filter(work_.begin(), entries_ + components_, 0, [&](const Extent& wave, Amplitude* values) {
      const Amplitude swelling = lambda * (values[0] + values[1] + values[2]);
      for (int entry = 0; entry < entries_; ++entry) values[entry] = shear * values[entry] + (entry < 3 ? swelling : 0);
      const Direction direction = directionOf(wave);
      for (int component = 0; component < components_; ++component) {
        Amplitude traction = 0;
        for (int axis = 0; axis < 3; ++axis) {
          const int entry = strainIndex(components_, component, axis);
          traction += StrainSpace::mandelShare(entry) * direction.vector[axis] * values[entry];
        }
        at(forces, wave)[component] =
            weightOf(wave) * (values[entries_ + component] + Amplitude{traction.imag(), -traction.real()});
      }
      for (int entry = 0; entry < 6 && wave == Extent{}; ++entry)
        forces[entry] = (space_.freeMeans() >> entry & 1U) != 0 ? values[entry].real() : 0;
      return 0.0;
    });
  }

  const WaveTransform& transform_;
  int components_, entries_;
  double filler_;
  Values work_;
};

}  // namespace

std::unique_ptr<StrainSystem> makeFilledPores(const StrainSpace& space) { return std::make_unique<FilledPores>(space); }

}  // namespace tomomech
