#include "models/mean_field/coated_tfa.h"

#include "core/dense.h"
#include "models/mean_field/newton.h"

namespace tomomech {
namespace {

/// A mean state that is linear in the strain and the inelastic strain of the matrix, which stand side by side.
struct LinearState {
  using Map = Eigen::Matrix<double, 6, 12>;
  Map strain, stress;

  [[nodiscard]] MeanState at(const Vector<12>& matrix) const { return {strain * matrix, stress * matrix}; }

  /// With a share of another one.
  [[nodiscard]] LinearState mixed(double share, const LinearState& other) const {
    return {(1 - share) * strain + share * other.strain, (1 - share) * stress + share * other.stress};
  }
};

class CoatedTfa final : public FastModel {
 public:
  CoatedTfa(MeanFieldPhase matrix, const MeanFieldPhase& fibre, const Coating& coating)
      : law_(std::move(matrix.law)), committed_(law_->stateSize()), trial_(committed_) {
    const Matrix<6> identity = Matrix<6>::Identity();
    const Matrix<6> elastic = responseAtRest(*law_).first;
    const Matrix<6> fibreElastic = responseAtRest(*fibre.law).first;
    const Matrix<6> hill = hillTensor(fibre.shape, elastic);
    const Matrix<6> eshelby = hill * elastic;
    const Matrix<6> rotation = mandelRotation(fibre.shape.axes);
    const Vector<6> factors{coating.normal,     coating.normal,     1,
                            coating.axialShear, coating.axialShear, coating.transverseShear};
    const Matrix<6> amplified = rotation * factors.asDiagonal() * rotation.transpose();
    const Matrix<6> dilute = inverseOf(identity + hill * (fibreElastic - elastic));
    compliance_ = inverseOf(elastic);

    LinearState bare;
    bare.strain << identity, Matrix<6>::Zero();
    bare.stress << elastic, -elastic;
    LinearState coat;
    coat.strain << identity, eshelby * (amplified - identity);
    coat.stress << elastic, elastic * (coat.strain.rightCols<6>() - amplified);
    fibre_.strain << dilute, -dilute * eshelby;
    fibre_.stress = fibreElastic.lazyProduct(fibre_.strain);
    matrix_ = bare.mixed(fibre.fraction * (1 / coating.fibreShare - 1) / (1 - fibre.fraction), coat);
    whole_ = matrix_.mixed(fibre.fraction, fibre_);
  }

  std::optional<MeanState> solve(const StepLoad& load) override {
    const double stiffness = stiffnessScale(*law_);
    Matrix<6> tangent;
    const auto evaluate = [&](const Eigen::VectorXd& strain, Eigen::VectorXd& residual) {
      Vector<6> stress;
      if (!law_->respond(strain, load.increment, committed_.data(), trial_.data(), stress, &tangent)) return false;
      strains_ << strain, strain - compliance_ * stress;
      residual = missOf(load, whole_.at(strains_), stiffness);
      return true;
    };
    const auto differentiate = [&](Eigen::MatrixXd& jacobian) {
      const Matrix<6> flow = Matrix<6>::Identity() - compliance_ * tangent;
      const auto slope = [&](const LinearState::Map& map) -> Matrix<6> {
        return map.leftCols<6>() + map.rightCols<6>() * flow;
      };
      jacobian = missSlope(load, slope(whole_.strain), slope(whole_.stress), stiffness);
      return true;
    };
    Eigen::VectorXd strain = predictor_.guess(load);
    if (!solveEquations({evaluate, differentiate}, strain)) return std::nullopt;
    return whole_.at(strains_);
  }

  void commit() override {
    predictor_.extend(strains_.head<6>());
    committed_ = trial_;
  }

  [[nodiscard]] std::vector<PhaseMean> phases() const override {
    const double accumulated = law_->accumulatedStrain(committed_.data());
    return {{matrix_.at(strains_), accumulated, accumulated > 0 ? 1.0 : 0.0, {}}, {fibre_.at(strains_), 0, 0, {}}};
  }

 private:
  std::unique_ptr<Law<6>> law_;
  std::vector<double> committed_, trial_;
  Matrix<6> compliance_;
  LinearState matrix_, fibre_, whole_;
  Predictor predictor_{6};
  Vector<12> strains_ = Vector<12>::Zero();
};

}  // namespace

std::unique_ptr<FastModel> makeCoatedTfa(MeanFieldPhase matrix, const MeanFieldPhase& fibre, const Coating& coating) {
  return std::make_unique<CoatedTfa>(std::move(matrix), fibre, coating);
}

}  // namespace tomomech
