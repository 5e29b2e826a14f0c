#pragma once
#include "solvers/krylov/iteration.h"
#include "solvers/linear/method.h"
#include "solvers/preconditioners/green_preconditioner.h"

namespace tomomech {

/// Stands in for FusedCg where the method is one that only `iterate` knows.
template <int Components>
class NodalIteration final : private LinearSystem {
 public:
  using Field = NodalField<double, Components>;
  using Loading = std::function<double(Field&, Field&)>;
  using Guess = std::function<void(Field&)>;

  NodalIteration(const Slab& slab, LinearOperator<double, Components>& stiffness,
                 GreenPreconditioner<double, Components>& preconditioner, const Method& method)
      : slab_(slab), method_(method), stiffness_(stiffness), preconditioner_(preconditioner) {}

  /// It always starts from zero.
  SolveState solve(const Loading& loading, const Guess& /*guess*/, const StoppingRule& rule,
                   const SolveObserver& observe) {
    loading_ = loading;
    std::ranges::fill(unknowns_, 0);
    return iterate(*this, unknowns_, method_.steps, method_.equation == Equation::defect, rule, observe);
  }

  double evaluate(const Loading& loading) {
    place(unknowns_);
    return loading(values_, forces_);
  }

  /// Of the latest iterate.
  Start measure() {
    Values forces(length());
    const double energy = evaluate(unknowns_, forces);
    precondition(forces, flat(values_));
    return {energy, dot(forces, flat(values_))};
  }

  [[nodiscard]] const Field& solution() const { return values_; }
  [[nodiscard]] const Field& imbalance() const { return forces_; }

 private:
  [[nodiscard]] Index length() const override { return slab_.planes() * values_.planeLength(); }
  [[nodiscard]] double dot(Constants left, Constants right) const override {
    return slab_.sum(sumOfProducts(left, right));
  }

  double evaluate(Constants unknowns, Variables forces) override {
    place(unknowns);
    const double energy = loading_(values_, forces_);
    combine(0, forces, 1, flat(forces_));
    return energy;
  }

  void apply(Constants unknowns, Variables forces) override {
    place(unknowns);
    stiffness_.apply(values_, {}, forces_);
    combine(0, forces, 1, flat(forces_));
  }

  void precondition(Constants forces, Variables correction) override {
    combine(0, flat(forces_), 1, forces);
    preconditioner_.precondition(forces_, forces_);
    combine(0, correction, 1, flat(forces_));
  }

  Variables flat(Field& field) const { return {field.plane(0), field.plane(slab_.planes())}; }

  void place(Constants unknowns) {
    combine(0, flat(values_), 1, unknowns);
    for (Index z = 0; z < slab_.planes(); ++z) values_.closeRows(z);
  }

  Slab slab_;
  Method method_;
  LinearOperator<double, Components>& stiffness_;
  GreenPreconditioner<double, Components>& preconditioner_;
  Loading loading_;
  Field values_{slab_}, forces_{slab_};
  Values unknowns_{slab_.planes() * values_.planeLength()};
};

}  // namespace tomomech
