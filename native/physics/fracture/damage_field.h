#pragma once
#include "physics/fracture/damage_laws.h"
#include "solvers/stepping/checkpoint.h"

namespace tomomech {

/// The damage of one grid through the passes of a step. All that it returns is of this rank's cells. Growth and change
/// are in `growthUnit`.
class DamageField {
 public:
  DamageField(const Extent& size, std::unique_ptr<DamageLaw> law);

  [[nodiscard]] DamageLaw::Traits traits() const { return law_->traits(); }
  [[nodiscard]] const std::vector<double>& current() const { return damage_; }
  [[nodiscard]] const std::vector<double>& committed() const { return committed_; }
  /// Outside these, the current damage is the committed one.
  [[nodiscard]] const Stretches& active() const { return active_; }

  /// Starts a step with a guess: this share of the last step's growth.
  void predict(double onward);
  /// Starts a pass. The energy, in MPa, must stay as it is until the next.
  void startPass(const std::vector<float>& energy);
  /// Sets the damage under a multiple of that energy, and returns its largest growth.
  double grow(double gain, double mostGrowth, double tolerance);
  /// The largest since the start of the pass.
  [[nodiscard]] double change() const { return distanceFrom(other_); }
  [[nodiscard]] double growth() const { return distanceFrom(committed_); }
  /// As `DamageLaw::commit`.
  std::optional<double> commit();
  void abandon();

  [[nodiscard]] Checkpoint::Parts state() { return {slabBytesOf(committed_), slabBytesOf(other_)}; }

 private:
  [[nodiscard]] double distanceFrom(const std::vector<double>& other) const;
  void copy(const std::vector<double>& from, std::vector<double>& to) const;

  std::unique_ptr<DamageLaw> law_;
  std::vector<double> committed_, damage_;
  std::vector<double> other_;  ///< In a step, the damage of the last pass. Between steps, the damage before the last.
  Stretches active_;
  const std::vector<float>* energy_ = nullptr;
  bool isKnownToLaw_ = false;  ///< False at first, since a checkpoint may yet fill the committed damage.
};

}  // namespace tomomech
