#include "models/mean_field/second_order.h"

#include <Eigen/LU>

#include "models/mean_field/newton.h"

namespace tomomech {
namespace {

/// A phase's unknowns are its displacement gradient and its pressure. With the Lagrangian in place of the energy, the
/// incompressible estimate is then the compressible one, in which the pressure is idle.
constexpr int kUnknowns = 10;
using Point = Vector<kUnknowns>;
using Hessian = Matrix<kUnknowns>;

/// The first two derivatives of a Lagrangian, in units of the matrix's shear modulus.
struct Expansion {
  Point slope = Point::Zero();
  Hessian curvature = Hessian::Zero();
};

/// Subtracts the derivatives of `pressure` (det F − 1).
void constrain(const Matrix<3>& deformation, double pressure, Expansion& expansion) {
  const double volume = deformation.determinant();
  const Matrix<3> dual = deformation.inverse().transpose();
  const Vector<9> cofactor = volume * toRows(dual);
  expansion.slope.head<9>() -= pressure * cofactor;
  expansion.slope[9] = 1 - volume;
  expansion.curvature.col(9).head<9>() = -cofactor;
  expansion.curvature.row(9).head<9>() = -cofactor;
  for (int item = 0; item < 81; ++item) {
    const auto [row, column] = std::div(item, 9);
    expansion.curvature(row, column) -=
        pressure * volume *
        (dual(row / 3, row % 3) * dual(column / 3, column % 3) - dual(row / 3, column % 3) * dual(column / 3, row % 3));
  }
}

/// Green's operator for waves along a normal. Nothing if the reference is unstable against them.
std::optional<Hessian> greenOperator(const Hessian& reference, const Vector<3>& normal, bool incompressible) {
  const Point factors{normal[0], normal[1], normal[2], normal[0], normal[1],
                      normal[2], normal[0], normal[1], normal[2], 1};
  Matrix<4> acoustic = Matrix<4>::Zero();
  for (int column = 0; column < kUnknowns; ++column) {
    for (int row = 0; row < kUnknowns; ++row)
      acoustic(row / 3, column / 3) += factors[row] * factors[column] * reference(row, column);
  }
  const Matrix<4> inverse = acoustic.inverse();
  // A constraint leaves the compliance two positive eigenvalues and a zero, and the bordered determinant negative.
  const Matrix<3> compliance = inverse.topLeftCorner<3, 3>();
  const double trace = compliance.trace();
  if (trace <= 0 || trace * trace <= compliance.squaredNorm() || (acoustic.determinant() < 0) != incompressible) {
    return std::nullopt;
  }
  return Hessian::NullaryExpr([&](Eigen::Index row, Eigen::Index column) {
    return factors[row] * factors[column] * inverse(row / 3, column / 3);
  });
}

class SecondOrder final : public FastModel {
 public:
  SecondOrder(std::vector<HyperelasticPhase> phases, std::vector<WaveGroup> spectrum, std::optional<double> bulk)
      : spectrum_(std::move(spectrum)),
        bulk_(bulk),
        count_(std::ssize(phases)),
        unit_(phases[0].law->elasticPart().mu),
        points_(Eigen::VectorXd::Zero(kUnknowns * count_)),
        committed_(points_),
        jacobian_(points_.size(), points_.size()) {
    for (HyperelasticPhase& phase : phases) {
      const double shear = phase.law ? phase.law->elasticPart().mu / unit_ : 0;
      const double rest = phase.law ? responseAtRest(*phase.law).second[0] / unit_ : 0;
      phases_.push_back({std::move(phase), 1 / std::max(1.0, shear), rest, {}});
    }
  }

  std::optional<MeanState> solve(const StepLoad& load) override {
    constexpr double kProbe = 1e-5;
    const double stiffness = bulk_.value_or(stiffnessScale(*phases_[0].law));
    points_ = committed_;
    const auto evaluate = [&](const Eigen::VectorXd& strain, Eigen::VectorXd& residual) {
      const std::optional<Vector<6>> stress = stressAt(strain);
      if (!stress) return false;
      mean_ = {strain, *stress};
      residual = missOf(load, mean_, stiffness);
      return true;
    };
    const auto differentiate = [&](Eigen::MatrixXd& jacobian) {
      Matrix<6> tangent = Matrix<6>::Zero();
      for (int column = 0; column < 6; ++column) {
        const Vector<6> free = load.control.freePart(Vector<6>::Unit(column));
        if (free.norm() < 1e-9) continue;
        const std::optional<Vector<6>> stress = stressAt(mean_.strain + kProbe * free);
        if (!stress) return false;
        tangent.col(column) = (*stress - mean_.stress) / kProbe;
      }
      jacobian = missSlope(load, Matrix<6>::Identity(), tangent, stiffness);
      return true;
    };
    Eigen::VectorXd strain = load.control.freePart(predictor_.guess(load)) + load.control.heldPart(load.target.strain);
    if (!solveEquations({evaluate, differentiate, 1e-7 * unit_ / stiffness, 1e-13}, strain)) return std::nullopt;
    return mean_;
  }

  void commit() override {
    predictor_.extend(mean_.strain);
    committed_ = points_;
  }

  [[nodiscard]] std::vector<PhaseMean> phases() const override {
    std::vector<PhaseMean> means;
    for (Eigen::Index number = 0; number < count_; ++number) {
      const Matrix<3> deformation = dilation_ * deformationOf(pointOf(points_, number).head<9>());
      const Matrix<3> nominal = unit_ * fromRows(phases_[number].expansion.slope.head<9>());
      const Matrix<3> identity = Matrix<3>::Identity();
      const Matrix<3> cauchy = nominal * deformation.transpose() / deformation.determinant() + tension_ * identity;
      means.push_back({{toMandel(deformation - identity), toMandel(cauchy)}, 0, 0, {}});
    }
    return means;
  }

 private:
  struct Phase : HyperelasticPhase {
    double weight;        ///< Makes a strain of its residual.
    double restPressure;  ///< That leaves an incompressible law free of stress at rest.
    Expansion expansion;
  };

  static Point pointOf(const Eigen::VectorXd& points, Eigen::Index number) {
    return points.segment<kUnknowns>(kUnknowns * number);
  }

  bool expand(const Phase& phase, const Point& point, Expansion& expansion) const {
    const Matrix<3> deformation = deformationOf(point.head<9>());
    Vector<9> stress = Vector<9>::Zero();
    Matrix<9> tangent = Matrix<9>::Zero();
    if (deformation.determinant() <= 0) return false;
    if (phase.law && !phase.law->respond(point.head<9>(), {}, nullptr, nullptr, stress, &tangent)) return false;
    expansion = {};
    expansion.slope << stress / unit_, point[9];
    expansion.curvature.topLeftCorner<9, 9>() = tangent / unit_;
    expansion.curvature(9, 9) = bulk_ ? 0 : 1;
    if (bulk_) constrain(deformation, point[9] + phase.restPressure, expansion);
    return true;
  }

  /// Column k is the derivative of the matrix's curvature by its unknown k.
  bool thirdDerivative(const Point& point, Eigen::MatrixXd& third) const {
    constexpr double kProbe = 1e-5;
    Expansion above;
    Expansion below;
    for (int k = 0; k < kUnknowns; ++k) {
      const Point probe = kProbe * Point::Unit(k);
      if (!expand(phases_[0], point + probe, above) || !expand(phases_[0], point - probe, below)) return false;
      third.col(k) = (above.curvature - below.curvature).reshaped() / (2 * kProbe);
    }
    return true;
  }

  /// The rows of one phase other than the matrix, in the Hashin–Shtrikman estimate about the matrix's tangent.
  bool localise(Eigen::Index own, const Eigen::VectorXd& points, const Eigen::MatrixXd& third, Point& residual) {
    const Expansion& matrix = phases_[0].expansion;
    std::vector<Point> jumps;
    std::vector<Point> polarisations;
    for (Eigen::Index other = 1; other < count_; ++other) {
      jumps.emplace_back(pointOf(points, other) - pointOf(points, 0));
      polarisations.emplace_back(phases_[other].expansion.slope - matrix.slope - matrix.curvature * jumps.back());
    }
    std::vector<Hessian> interactions(jumps.size(), Hessian::Zero());
    // Entry (a, b, c) is the sum of Γ(a, b) times the c-th part of what a change of the reference acts on.
    Eigen::MatrixXd sensitivity = Eigen::MatrixXd::Zero(kUnknowns, third.rows());
    for (const auto& [normal, weights] : spectrum_) {
      const std::optional<Hessian> green = greenOperator(matrix.curvature, normal, bulk_.has_value());
      if (!green) return false;
      Point polarisation = Point::Zero();
      Point acted = Point::Zero();
      for (std::size_t other = 0; other < jumps.size(); ++other) {
        const double weight = weights[(own - 1) * jumps.size() + other] / phases_[own].fraction;
        interactions[other] += weight * *green;
        polarisation += weight * polarisations[other];
        acted += weight * jumps[other];
      }
      const Point fluctuation = green->lazyProduct(polarisation);
      residual += fluctuation;
      acted += fluctuation;
      for (Eigen::Index c = 0; c < kUnknowns; ++c) Hessian::Map(&sensitivity(0, kUnknowns * c)) += acted[c] * *green;
    }
    auto rows = jacobian_.middleRows(kUnknowns * own, kUnknowns);
    rows.leftCols(kUnknowns) = -sensitivity.lazyProduct(third);
    for (Eigen::Index other = 1; other < count_; ++other) {
      const Hessian contrast = phases_[other].expansion.curvature - matrix.curvature;
      rows.middleCols(kUnknowns * other, kUnknowns) =
          interactions[other - 1].lazyProduct(contrast) + (other == own ? 1 : 0) * Hessian::Identity();
    }
    rows *= phases_[own].weight;
    residual *= phases_[own].weight;
    return true;
  }

  bool balance(const Point& mean, const Eigen::VectorXd& points, Eigen::VectorXd& residual) {
    residual.head<kUnknowns>() = -mean;
    for (Eigen::Index number = 0; number < count_; ++number) {
      Phase& phase = phases_[number];
      if (!expand(phase, pointOf(points, number), phase.expansion)) return false;
      residual.head<kUnknowns>() += phase.fraction * pointOf(points, number);
      jacobian_.block<kUnknowns, kUnknowns>(0, kUnknowns * number) = phase.fraction * Hessian::Identity();
    }
    Eigen::MatrixXd third(kUnknowns * kUnknowns, kUnknowns);
    if (!thirdDerivative(pointOf(points, 0), third)) return false;
    for (Eigen::Index number = 1; number < count_; ++number) {
      Point rows = pointOf(points, number) - mean;
      if (!localise(number, points, third, rows)) return false;
      residual.segment<kUnknowns>(kUnknowns * number) = rows;
    }
    return true;
  }

  /// The derivative of the estimated energy, which is not the mean of the phases' stresses.
  std::optional<Matrix<3>> nominalStress(const Matrix<3>& deformation) {
    Point mean;
    mean << toRows(deformation - Matrix<3>::Identity()), 0;
    Eigen::VectorXd points = points_;
    const Equations equations{
        [&](const Eigen::VectorXd& unknowns, Eigen::VectorXd& residual) { return balance(mean, unknowns, residual); },
        [&](Eigen::MatrixXd& jacobian) { return (jacobian = jacobian_).allFinite(); }, 1e-12, 1e-13};
    if (!solveEquations(equations, points)) return std::nullopt;
    points_ = points;
    Eigen::VectorXd work(points.size());
    Point stress = Point::Zero();
    for (Eigen::Index number = 0; number < count_; ++number) {
      const auto& [slope, curvature] = phases_[number].expansion;
      const double half = phases_[number].fraction / 2;
      stress += half * slope;
      work.segment<kUnknowns>(kUnknowns * number) = half * (slope + curvature * (mean - pointOf(points, number)));
    }
    const Eigen::VectorXd adjoint = solveLinear(jacobian_.transpose(), work);
    for (Eigen::Index number = 0; number < count_; ++number)
      stress += phases_[number].weight * pointOf(adjoint, number);
    return unit_ * fromRows(stress.head<9>());
  }

  std::optional<Vector<6>> stressAt(const Vector<6>& strain) {
    const Matrix<3> deformation = deformationOf(meanGradient(strain));
    const double volume = deformation.determinant();
    if (volume <= 0) return std::nullopt;
    dilation_ = bulk_ ? std::cbrt(volume) : 1;
    std::optional<Matrix<3>> stress = nominalStress(deformation / dilation_);
    if (!stress) return std::nullopt;
    if (bulk_) {
      *stress /= dilation_;
      tension_ = *bulk_ * (volume - 1) - stress->cwiseProduct(deformation).sum() / (3 * volume);
      *stress += tension_ * volume * deformation.inverse().transpose();
    }
    return conjugateStress(toRows(*stress));
  }

  std::vector<Phase> phases_;
  std::vector<WaveGroup> spectrum_;
  std::optional<double> bulk_;
  Eigen::Index count_;
  double unit_;
  Eigen::VectorXd points_, committed_;
  Eigen::MatrixXd jacobian_;
  Predictor predictor_{6};
  MeanState mean_;
  /// Of the incompressible estimate: the stretch and the mean normal stress that are added to it.
  double dilation_ = 1, tension_ = 0;
};

}  // namespace

std::unique_ptr<FastModel> makeSecondOrder(std::vector<HyperelasticPhase> phases, std::vector<WaveGroup> spectrum,
                                           std::optional<double> bulk) {
  return std::make_unique<SecondOrder>(std::move(phases), std::move(spectrum), bulk);
}

}  // namespace tomomech
