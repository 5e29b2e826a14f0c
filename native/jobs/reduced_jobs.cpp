#include "core/errors.h"
#include "jobs/follow_fast_path.h"
#include "jobs/read_grid.h"
#include "jobs/read_law.h"
#include "models/reduced/tfa_model.h"
#include "models/reduced/training.h"

namespace tomomech {
namespace {

/// The work of a load step grows with the square of this.
constexpr Index kMostModes = 2500;

std::vector<TfaSolid> readSolids(const protocol::ReducedSolids& given) {
  std::vector<TfaSolid> solids;
  solids.reserve(given.laws.size());
  for (const protocol::EngineLaw& law : given.laws)
    solids.emplace_back(*readLaw<6>(law), given.directions.at(solids.size()), given.thinAxis);
  return solids;
}

/// The modes and the points of one subset after another go into the file. Returns the rest.
std::vector<protocol::Subset> writeSubsets(const std::vector<Subset>& subsets, const std::string& path) {
  std::vector<protocol::Subset> described;
  std::vector<double> values;
  for (const auto& [solid, fraction, modes, points] : subsets) {
    described.push_back({.solid = solid,
                         .fraction = fraction,
                         .shapes = modes.rows(),
                         .modes = modes.cols(),
                         .points = points.cols(),
                         .offset = std::ssize(values)});
    values.insert(values.end(), modes.data(), modes.data() + modes.size());
    values.insert(values.end(), points.data(), points.data() + points.size());
  }
  std::ranges::copy(values,
                    Volume::create(path, {std::ssize(values) + 1, 1, 1}, VoxelType::float64).writable<double>());
  return described;
}

Reduction readReduction(const protocol::ReducedSolids& solids, const std::vector<protocol::Subset>& described,
                        const std::string& path) {
  const Volume stored = Volume::open(path);
  std::vector<Subset> subsets;
  for (const protocol::Subset& given : described) {
    const double* const values = stored.values<double>() + given.offset;
    const Eigen::MatrixXd modes = Eigen::MatrixXd::Map(values, given.shapes, given.modes);
    subsets.push_back({given.solid, given.fraction, modes,
                       Eigen::MatrixXd::Map(values + modes.size(), 1 + 6 * modes.cols(), given.points)});
  }
  return {readSolids(solids), std::move(subsets)};
}

struct TrainingCell {
  Grid grid;
  double unit;
  CellPhases phases;
  Materials materials;
  ElasticCell cell;

  explicit TrainingCell(const protocol::TrainingCell& given)
      : grid(given.grid),
        unit(std::ranges::min(grid.boxels.cellSpacing())),
        phases(grid.boxels, static_cast<int>(given.laws.size()) + 1, given.reflected),
        materials{readLaws<6>(given), given.thinAxis, given.hourglassShares},
        cell(phases, materials, {given.scheme, phases.cells(), spacing(), {}, false}, given.tolerance) {}

  [[nodiscard]] Spacing spacing() const {
    const auto [x, y, z] = grid.boxels.cellSpacing();
    return {x / unit, y / unit, z / unit};
  }
};

/// The learned strains, in a volume with a row for each cell. Nothing if there are no `teachers`.
std::optional<Volume> learn(const TrainReducedJob& job, const std::vector<TfaSolid>& solids) {
  std::optional<Volume> strains;
  const Index fields = 6 * std::ssize(job.teachers);
  protocol::TrainingCell changed = static_cast<const protocol::TrainingCell&>(job);
  changed.hourglassShares.clear();
  for (Index first = 0; const auto& laws : job.teachers) {
    changed.laws = laws;
    TrainingCell teacher(changed);
    if (!strains)
      strains = Volume::create(job.files.shapes, {6 * fields, pointCount(teacher.cell.size()), 1}, VoxelType::float32);
    learnShapes(teacher.cell, solids, strains->writable<float>() + 6 * first, fields);
    first += 6;
    emit(job, {.fraction = 0.5 * static_cast<double>(first) / static_cast<double>(fields)});
  }
  return strains;
}

ModeShapes shapesOf(ModeShapes::Kind kind, const std::optional<Volume>& strains) {
  return strains ? ModeShapes{kind, strains->values<float>(), strains->size()[0] / 6} : ModeShapes{kind};
}

std::vector<double> flattened(const Eigen::MatrixXd& values) { return {values.data(), values.data() + values.size()}; }

Eigen::MatrixXd readMatrix(const std::vector<double>& values, Index columns) {
  return Eigen::MatrixXd::Map(values.data(), std::ssize(values) / columns, columns);
}

}  // namespace

TrainReducedJob::Result run(const TrainReducedJob& job) {
  std::vector<TfaSolid> solids = readSolids(job);
  const std::optional<Volume> strains = learn(job, solids);
  const ModeShapes shapes = shapesOf(job.shapes, strains);
  TrainingCell training(job);
  const auto [labels, subsets] = chooseSubsets(training.cell, solids, shapes, {job.cuts, job.clusters});
  const Reduction reduction(std::move(solids), subsets);
  if (reduction.modes() > kMostModes) {
    throw InputError("These subsets have " + std::to_string(reduction.modes()) + " modes, and the limit is " +
                     std::to_string(kMostModes) + ". Ask for fewer subsets, or give fewer cuts.");
  }
  std::ranges::copy(
      labels, Volume::create(job.files.labels, training.cell.size(), VoxelType::uint16).writable<std::uint16_t>());
  Volume influences =
      Volume::create(job.files.influences, {reduction.effects(), reduction.causes(), 1}, VoxelType::float64);
  measureInfluences(training.cell, {reduction, shapes, labels.data()}, influences.writable<double>(),
                    [&](double fraction) { emit(job, {.fraction = strains ? (1 + fraction) / 2 : fraction}); });
  return {.subsets = writeSubsets(subsets, job.files.modes),
          .solves = static_cast<int>(shapes.fields) + training.cell.solves()};
}

RunReducedJob::Result run(const RunReducedJob& job) {
  const Volume influences = Volume::open(job.files.influences);
  TfaModel model(readReduction(job, job.subsets, job.files.modes), readLaws<6>(job), influences.values<double>());
  std::vector<protocol::ReducedState> states;
  const protocol::FollowedPath path = followFastPath(model, job, [&](int number, protocol::FastStep& /*step*/) {
    if (!std::ranges::binary_search(job.saved, number)) return;
    const auto [causes, patterns] = model.state();
    states.push_back({.causes = flattened(causes), .patterns = flattened(patterns)});
  });
  return {.converged = path.converged,
          .segment = path.segment,
          .elastic = path.elastic,
          .steps = path.steps,
          .states = states};
}

void run(const RebuildReducedJob& job) {
  TrainingCell training(job);
  const Reduction reduction = readReduction(job, job.subsets, job.files.modes);
  const Volume labels = Volume::open(job.files.labels);
  const std::optional<Volume> strains = job.teachers.empty() ? std::nullopt : openIfGiven(job.files.shapes);
  const ModeShapes shapes = shapesOf(job.shapes, strains);
  writeSnapshotIndex(training.phases, job.index);
  Progress progress(std::ssize(job.states), advanceOf(job));
  for (const auto& state : job.states) {
    Snapshot snapshot(training.phases, {job.index, state.records, state.displacements, false}, training.unit);
    rebuildFields(training.cell, {reduction, shapes, labels.values<std::uint16_t>()},
                  {readMatrix(state.causes, 1), readMatrix(state.patterns, ReducedState::kPatterns)}, snapshot);
    progress.advance();
  }
}

}  // namespace tomomech
