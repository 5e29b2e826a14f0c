#include "core/errors.h"
#include "jobs/follow_fast_path.h"
#include "jobs/read_law.h"
#include "jobs/solved_field.h"
#include "models/reduced/tfa_model.h"
#include "models/reduced/training.h"

namespace tomomech {
namespace {

/// The work of a load step grows with the square of this.
constexpr Index kMostModes = 2500;

std::vector<TfaSolid> readSolids(const Json& job) {
  std::vector<TfaSolid> solids;
  for (const Json& law : job.at("laws"))
    solids.emplace_back(*readLaw<6>(law), job.at("directions").at(solids.size()), readThinAxis(job));
  return solids;
}

/// The modes and the points of one subset after another go into the file. Returns the rest.
Json writeSubsets(const std::vector<Subset>& subsets, const std::string& path) {
  Json described = Json::array();
  std::vector<double> values;
  for (const auto& [solid, fraction, modes, points] : subsets) {
    described.push_back({{"solid", solid},
                         {"fraction", fraction},
                         {"shapes", modes.rows()},
                         {"modes", modes.cols()},
                         {"points", points.cols()},
                         {"offset", values.size()}});
    values.insert(values.end(), modes.data(), modes.data() + modes.size());
    values.insert(values.end(), points.data(), points.data() + points.size());
  }
  std::ranges::copy(values,
                    Volume::create(path, {std::ssize(values) + 1, 1, 1}, VoxelType::float64).writable<double>());
  return described;
}

Reduction readReduction(const Json& job) {
  const Volume stored = Volume::open(job.at("files").at("modes"));
  std::vector<Subset> subsets;
  for (const Json& given : job.at("subsets")) {
    const double* const values = stored.values<double>() + given.at("offset").get<Index>();
    const Eigen::MatrixXd modes =
        Eigen::MatrixXd::Map(values, given.at("shapes").get<Index>(), given.at("modes").get<Index>());
    subsets.push_back(
        {given.at("solid"), given.at("fraction"), modes,
         Eigen::MatrixXd::Map(values + modes.size(), 1 + 6 * modes.cols(), given.at("points").get<Index>())});
  }
  return {readSolids(job), std::move(subsets)};
}

ModeShapes::Kind readKind(const Json& job) {
  return readChoice<ModeShapes::Kind>(job.at("shapes"), {"constant", "linear", "learned"});
}

/// From a `TrainingCell` of app/engine/fast-jobs.ts.
struct TrainingCell {
  Grid grid;
  double unit;
  CellPhases phases;
  Materials materials;
  ElasticCell cell;

  explicit TrainingCell(const Json& job)
      : grid(job.at("grid")),
        unit(std::ranges::min(grid.boxels.cellSpacing())),
        phases(grid.boxels, static_cast<int>(job.at("laws").size()) + 1, job.at("reflected")),
        materials{readLaws<6>(job), readThinAxis(job), job.at("hourglassShares")},
        cell(phases, materials,
             {readChoice<SchemeKind>(job.at("scheme"), {"hourglass", "rotated"}), phases.cells(), spacing(), {}, false},
             job.at("tolerance")) {}

  [[nodiscard]] Spacing spacing() const {
    const auto [x, y, z] = grid.boxels.cellSpacing();
    return {x / unit, y / unit, z / unit};
  }
};

/// The learned strains, in a volume with a row for each cell. Nothing if there are no `teachers`.
std::optional<Volume> learn(const Json& job, const std::vector<TfaSolid>& solids) {
  std::optional<Volume> strains;
  const Index fields = 6 * std::ssize(job.at("teachers"));
  for (Index first = 0; const Json& laws : job.at("teachers")) {
    Json changed = job;
    changed["laws"] = laws;
    changed["hourglassShares"] = Json::array();
    TrainingCell teacher(changed);
    if (!strains)
      strains = Volume::create(job.at("files").at("shapes"), {6 * fields, pointCount(teacher.cell.size()), 1},
                               VoxelType::float32);
    learnShapes(teacher.cell, solids, strains->writable<float>() + 6 * first, fields);
    first += 6;
    emitFraction(0.5 * static_cast<double>(first) / static_cast<double>(fields));
  }
  return strains;
}

ModeShapes shapesOf(const Json& job, const std::optional<Volume>& strains) {
  return strains ? ModeShapes{readKind(job), strains->values<float>(), strains->size()[0] / 6}
                 : ModeShapes{readKind(job)};
}

std::vector<double> flattened(const Eigen::MatrixXd& values) { return {values.data(), values.data() + values.size()}; }

Eigen::MatrixXd readMatrix(const std::vector<double>& values, Index columns) {
  return Eigen::MatrixXd::Map(values.data(), std::ssize(values) / columns, columns);
}

}  // namespace

Json trainReducedJob(const Json& job) {
  const Json& files = job.at("files");
  std::vector<TfaSolid> solids = readSolids(job);
  const std::optional<Volume> strains = learn(job, solids);
  const ModeShapes shapes = shapesOf(job, strains);
  TrainingCell training(job);
  const auto [labels, subsets] = chooseSubsets(training.cell, solids, shapes, {job.at("cuts"), job.at("clusters")});
  const Reduction reduction(std::move(solids), subsets);
  if (reduction.modes() > kMostModes) {
    throw InputError("These subsets have " + std::to_string(reduction.modes()) + " modes, and the limit is " +
                     std::to_string(kMostModes) + ". Ask for fewer subsets, or give fewer cuts.");
  }
  std::ranges::copy(
      labels, Volume::create(files.at("labels"), training.cell.size(), VoxelType::uint16).writable<std::uint16_t>());
  Volume influences =
      Volume::create(files.at("influences"), {reduction.effects(), reduction.causes(), 1}, VoxelType::float64);
  measureInfluences(training.cell, {reduction, shapes, labels.data()}, influences.writable<double>(),
                    [&](double fraction) { emitFraction(strains ? (1 + fraction) / 2 : fraction); });
  return {{"subsets", writeSubsets(subsets, files.at("modes"))}, {"solves", shapes.fields + training.cell.solves()}};
}

Json runReducedJob(const Json& job) {
  const Volume influences = Volume::open(job.at("files").at("influences"));
  TfaModel model(readReduction(job), readLaws<6>(job), influences.values<double>());
  const std::vector<std::size_t> saved = job.at("saved");
  Json states = Json::array();
  Json result = followFastPath(model, job, [&](std::size_t number, Json& /*step*/) {
    if (!std::ranges::binary_search(saved, number)) return;
    const auto [causes, patterns] = model.state();
    states.push_back({{"causes", flattened(causes)}, {"patterns", flattened(patterns)}});
  });
  result["states"] = states;
  return result;
}

Json rebuildReducedJob(const Json& job) {
  TrainingCell training(job);
  const Reduction reduction = readReduction(job);
  const Volume labels = Volume::open(job.at("files").at("labels"));
  const std::optional<Volume> strains =
      job.at("teachers").empty() ? std::nullopt : std::optional(Volume::open(job.at("files").at("shapes")));
  const ModeShapes shapes = shapesOf(job, strains);
  writeSnapshotIndex(training.phases, job.at("index"));
  Progress progress(std::ssize(job.at("states")), emitFraction);
  for (const Json& state : job.at("states")) {
    Snapshot snapshot(training.phases, {job.at("index"), state.at("records"), state.at("displacements"), false},
                      training.unit);
    rebuildFields(training.cell, {reduction, shapes, labels.values<std::uint16_t>()},
                  {readMatrix(state.at("causes"), 1), readMatrix(state.at("patterns"), ReducedState::kPatterns)},
                  snapshot);
    progress.advance();
  }
  return Json::object();
}

}  // namespace tomomech
