#include "discretisation/spectral/strain_space.h"
#include "physics/local_load/force_solver.h"
#include "solvers/krylov/iteration.h"
#include "solvers/linear/reference.h"

namespace tomomech {
namespace {

/// The operators of the reference material. Strains are Mandel vectors, and a stress is stored as in StrainSpace.
class Reference {
 public:
  explicit Reference(const StrainSpace& space) : space_(space) {}

  /// Each works in place on a field of six components, of which a vector fills the first three.
  void differentiate(Variables field) const { filter<&Reference::strainOf>(field, 3, 6); }
  void forcesOf(Variables field) const { filter<&Reference::forceOf>(field, 6, 3); }
  void displace(Variables field) const { filter<&Reference::displacementOf>(field, 3, 3); }

 private:
  static void strainOf(const Spacing& wave, const Lame& /*moduli*/, Amplitude* values) {
    std::array<Amplitude, 6> strain{};
    for (int item = 0; item < 9; ++item) {
      const int entry = strainIndex(3, item / 3, item % 3);
      strain[entry] += Amplitude{0, StrainSpace::mandelShare(entry) * wave[item % 3]} * values[item / 3];
    }
    std::ranges::copy(strain, values);
  }

  /// The body force that holds the stress: its negative divergence.
  static void forceOf(const Spacing& wave, const Lame& moduli, Amplitude* values) {
    std::array<Amplitude, 3> force{};
    for (int item = 0; item < 9; ++item) {
      const int entry = strainIndex(3, item / 3, item % 3);
      Amplitude stress = 2 * moduli.mu * StrainSpace::mandelShare(entry) * values[entry];
      if (entry < 3) stress += moduli.lambda * (values[0] + values[1] + values[2]);
      force[item / 3] -= Amplitude{0, wave[item % 3]} * stress;
    }
    std::ranges::copy(force, values);
  }

  static void displacementOf(const Spacing& wave, const Lame& moduli, Amplitude* values) {
    const double square = wave[0] * wave[0] + wave[1] * wave[1] + wave[2] * wave[2];
    const Amplitude along = (wave[0] * values[0] + wave[1] * values[1] + wave[2] * values[2]) / square *
                            ((moduli.lambda + moduli.mu) / (moduli.lambda + 2 * moduli.mu));
    for (int axis = 0; axis < 3; ++axis) values[axis] = (values[axis] - wave[axis] * along) / (moduli.mu * square);
  }

  template <auto Change>
  void filter(Variables field, int inputs, int outputs) const {
    const WaveTransform& transform = space_.transform();
    transform.filter(field.data(), inputs, outputs, [&](const Extent& wave, Amplitude* values) {
      Spacing vector{};
      for (int axis = 0; axis < 3; ++axis) vector[axis] = transform.angle(wave, axis) / space_.model().spacing[axis];
      if (wave == Extent{} || transform.isHighest(wave)) {
        std::fill_n(values, outputs, 0);
      } else {
        Change(vector, space_.reference(), values);
      }
      return 0.0;
    });
  }

  const StrainSpace& space_;
};

/// On strains it is the Lippmann–Schwinger equation, with the reference's response to the force as its free term.
class SpectralForceSolver final : public ForceSolver, LinearSystem {
 public:
  SpectralForceSolver(const CellModel& model, ForceMethod method)
      : method_(method),
        space_(model, 3, {Derivative::spectral, Nyquist::dropped},
               referenceOf(method == ForceMethod::basic ? ReferenceRule::middle : ReferenceRule::mean, 3, model)) {}

  SolveState solve(const std::vector<CellForce>& forces, const StoppingRule& rule) override {
    for (Values* field : {&load_, &strain_, &displacement_}) std::ranges::fill(*field, 0);
    for (const auto& [cell, force] : forces) {
      for (int axis = 0; axis < 3; ++axis) load_.begin()[place(axis, cell)] = force[axis];
    }
    if (onStrains()) {
      reference_.displace(load_);
      reference_.differentiate(load_);
    }
    // From zero, the first step of the basic scheme gives the reference's response.
    const SolveState state = iterate(*this, Variables(onStrains() ? strain_ : displacement_).first(length()),
                                     method_ == ForceMethod::basic ? StepRule::fixed : StepRule::conjugate, false, rule,
                                     [](const SolveState& /*state*/) {});
    if (onStrains()) {
      combine(0, displacement_, 1, strain_);
      reference_.forcesOf(displacement_);
      reference_.displace(displacement_);
    } else {
      combine(0, strain_, 1, displacement_);
      reference_.differentiate(strain_);
    }
    return state;
  }

  [[nodiscard]] CellMotion motionAt(const Extent& cell) const override {
    CellMotion motion{};
    for (int axis = 0; axis < 3; ++axis) motion.displacement[axis] = displacement_.begin()[place(axis, cell)];
    for (int entry = 0; entry < 6; ++entry)
      motion.strain[entry] = strain_.begin()[place(entry, cell)] / StrainSpace::mandelShare(entry);
    return motion;
  }

 private:
  [[nodiscard]] bool onStrains() const { return method_ != ForceMethod::displacements; }
  [[nodiscard]] Index place(int component, const Extent& cell) const {
    return space_.transform().rowStart(component, cell[1], cell[2]) + cell[0];
  }

  [[nodiscard]] Index length() const override { return space_.transform().length(onStrains() ? 6 : 3); }

  double evaluate(Constants unknowns, Variables forces) override {
    apply(unknowns, forces);
    const double energy = dot(unknowns, forces);
    combine(1, forces, -1, load_);
    return energy;
  }

  void apply(Constants unknowns, Variables forces) override {
    if (onStrains()) {
      space_.map(space_.law(), unknowns, forces);
      space_.project(forces);
      return;
    }
    std::ranges::copy(unknowns, strain_.begin());
    reference_.differentiate(strain_);
    space_.map(space_.law(), strain_, strain_);
    reference_.forcesOf(strain_);
    combine(0, forces, 1, strain_);
  }

  void precondition(Constants forces, Variables correction) override {
    combine(0, correction, 1, forces);
    if (!onStrains()) reference_.displace(correction);
  }

  [[nodiscard]] double dot(Constants left, Constants right) const override {
    return onStrains() ? space_.dot(left, right) : sumOfProducts(left, right);
  }

  ForceMethod method_;
  StrainSpace space_;
  Reference reference_{space_};
  Values load_{space_.length()}, strain_{space_.length()}, displacement_{space_.length()};
};

}  // namespace

std::unique_ptr<ForceSolver> makeSpectralForceSolver(const CellModel& model, ForceMethod method) {
  return std::make_unique<SpectralForceSolver>(model, method);
}

}  // namespace tomomech
