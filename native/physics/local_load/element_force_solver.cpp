#include "discretisation/elements/stiffness_operator.h"
#include "physics/local_load/force_solver.h"
#include "solvers/linear/fused_cg.h"

namespace tomomech {
namespace {

class ElementForceSolver final : public ForceSolver {
 public:
  explicit ElementForceSolver(const CellModel& model)
      : reference_(isotropicPart(3, model.mean)),
        grid_{model.spacing, {}},
        slab_(model.size),
        stiffness_(slab_, Laws(model, slab_, reference_.mu), grid_),
        preconditioner_(slab_, grid_, reference_),
        solver_(slab_, stiffness_, preconditioner_, {}) {}

  SolveState solve(const std::vector<CellForce>& forces, const StoppingRule& rule) override {
    const auto loading = [&](Field& values, Field& imbalance) {
      const double work = stiffness_.apply(values, {}, imbalance).work;
      for (const auto& [cell, force] : forces) {
        for (int item = 0; item < 24; ++item) {
          const Extent node = cornerOf(cell, item / 3);
          imbalance.row(node[2], item % 3, node[1])[node[0]] -= force[item % 3] / (8 * reference_.mu);
        }
      }
      return work;
    };
    return solver_.solve(loading, {}, rule, [](const SolveState& /*state*/) {});
  }

  [[nodiscard]] CellMotion motionAt(const Extent& cell) const override {
    CellMotion motion{};
    for (int corner = 0; corner < 8; ++corner) {
      const Extent node = cornerOf(cell, corner);
      for (int component = 0; component < 3; ++component) {
        const double value = solver_.solution().row(node[2], component, node[1])[node[0]];
        motion.displacement[component] += value / 8;
        for (int axis = 0; axis < 3; ++axis)
          motion.strain[strainIndex(3, component, axis)] +=
              ((corner >> axis & 1) - 0.5) * value / (2 * grid_.spacing[axis]);
      }
    }
    return motion;
  }

 private:
  using Laws = CellLaws<double, 3>;
  using Field = NodalField<double, 3>;

  [[nodiscard]] Extent cornerOf(Extent cell, int corner) const {
    for (int axis = 0; axis < 3; ++axis) {
      if ((corner >> axis & 1) != 0) cell[axis] = nextAround(cell[axis], slab_.size()[axis]);
    }
    return cell;
  }

  Lame reference_;
  Discretisation grid_;
  Slab slab_;
  StiffnessOperator<double, 3, Laws> stiffness_;
  GreenPreconditioner<double, 3> preconditioner_;
  FusedCg<double, 3> solver_;
};

}  // namespace

std::unique_ptr<ForceSolver> makeElementForceSolver(const CellModel& model) {
  return std::make_unique<ElementForceSolver>(model);
}

}  // namespace tomomech
