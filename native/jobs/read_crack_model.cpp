#include "jobs/read_crack_model.h"

#include "physics/fracture/brittle_model.h"
#include "physics/fracture/decohesion.h"
#include "core/errors.h"
#include "image/masks/pieces.h"
#include "jobs/read_law.h"
#include "materials/laws/decohesive.h"

namespace tomomech {
namespace {

/// With the entry of empty space in front.
template <class Value, class Read>
std::vector<Value> readByMaterial(const Json& list, const Read& read) {
  std::vector<Value> values(1);
  for (const Json& entry : list) values.push_back(read(entry));
  return values;
}

/// Empties the cells whose centres lie in a box of voxels.
void cutNotch(const Json& notch, const Spacing& voxel, PlainCells& cells) {
  const Extent from = notch.at("from");
  const Extent size = notch.at("size");
  Window window{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto cellAt = [&](Index place) {
      return std::lround(static_cast<double>(place) * voxel[axis] / cells.spacing[axis]);
    };
    window.first[axis] = std::min<Index>(cellAt(from[axis]), cells.size[axis] - 1);
    window.end[axis] = std::max<Index>(cellAt(from[axis] + size[axis]), window.first[axis] + 1);
  }
  clipped(window, cells.size).forEach([&](const Extent& cell) {
    cells.materials[offsetOf(cells.size, cell[0], cell[1], cell[2])] = 0;
  });
}

}  // namespace

Json crackCellsJob(const Json& job) {
  PlainCells cells = readPlainCells(job.at("grid"));
  if (job.contains("notch")) cutNotch(job.at("notch"), job.at("grid").at("spacing"), cells);
  Volume output = Volume::createIndexed(job.at("output"), cells.size, std::ranges::max(cells.materials) + 1);
  for (Index cell = 0; cell < cells.count(); ++cell) output.setIndex(cell, cells.materials[cell]);
  const Pieces pieces = removeLoosePieces(output, readBoundary(job));
  return {{"windings", pieces.windings}};
}

CrackSetup::CrackSetup(const Json& job)
    : cells_(readPlainCells(job.at("grid"), readBoundary(job))), boundary_(readBoundary(job)) {
  model_ = job.at("model").at("kind") == "decohesion" ? readDecohesion(job) : readBrittle(job);
}

std::unique_ptr<CrackModel> CrackSetup::readBrittle(const Json& job) const {
  const Json& model = job.at("model");
  std::unique_ptr<DamageLaw> law;
  if (model.at("kind") == "phase-field") {
    const auto phases = readByMaterial<PhaseFieldPhase>(model.at("phases"), [](const Json& phase) {
      return PhaseFieldPhase{phase.at("crackEnergy"), phase.at("length")};
    });
    law = makePhaseField(cells_, boundary_.isPeriodic(), phases, model.at("hasThreshold"));
  } else {
    const auto thresholds =
        readByMaterial<double>(model.at("thresholds"), [](const Json& value) { return value.get<double>(); });
    law = makeGradientDamage(cells_, boundary_.isPeriodic(), {thresholds, model.at("coupling"), model.at("length")});
  }
  const auto moduli =
      readByMaterial<Lame>(job.at("laws"), [](const Json& given) { return readLaw<6>(given)->elasticPart(); });
  return std::make_unique<BrittleModel>(
      cells_, moduli, boundary_, std::move(law),
      BrittleSettings{job.at("tolerance"), job.at("damageStep"), job.at("maxIterations")});
}

std::unique_ptr<CrackModel> CrackSetup::readDecohesion(const Json& job) {
  ranks::requireAlone("decohesion");
  const Json& model = job.at("model");
  const double tolerance = job.at("tolerance");
  const double damageStep = job.at("damageStep");
  const auto strengths = readByMaterial<double>(
      model.at("strengths"), [](const Json& value) { return value.is_null() ? INFINITY : value.get<double>(); });
  const bool doublePrecision = job.at("doublePrecision");
  DecohesionSettings settings{{}, strengths, {0}, model.at("length"), 10 * tolerance, damageStep / 3, doublePrecision};
  std::vector<std::vector<bool>> members;
  for (const Json& given : model.at("interfaces")) {
    settings.interfaces.push_back({given.at("strength"), given.at("shearStrength"), given.at("onset"),
                                   given.at("failure"), given.at("rate"), given.at("exponent")});
    members.push_back(readByMaterial<bool>(given.at("members"), [](const Json& value) { return value.get<bool>(); }));
  }
  PlainCells bodies = cells_;
  if (model.contains("bodies")) {
    const auto bodyOf = readByMaterial<int>(model.at("bodies"), [](const Json& body) { return body.get<int>(); });
    for (std::uint16_t& material : bodies.materials) material = static_cast<std::uint16_t>(bodyOf[material]);
  }
  Bands bands = findBands(bodies, members, model.at("thickness"));
  if (bands.faces.empty()) {
    throw InputError(
        "The phases named under \"interfaces\" touch nowhere in the load-bearing solid, so nothing can come apart. "
        "Name two phases that meet.");
  }
  materials_.laws = readByMaterial<std::unique_ptr<Law<6>>>(
      job.at("laws"), [](const Json& given) { return std::make_unique<Decohesive>(readLaw<6>(given)); });
  for (const auto& law : std::span(std::get<Laws<6>>(materials_.laws)).subspan(1))
    settings.stateSizes.push_back(law->stateSize());
  const Volume volume = Volume::open(job.at("grid").at("volume"));
  const Boxels boxels(volume, cells_.spacing,
                      {cells_.size, MixingRule::majority, MixingRule::majority, false, 0, nullptr, {}, 0, {}});
  phases_.emplace(boxels, static_cast<int>(strengths.size()), std::array<bool, 3>{});
  // Hourglass forces would outlast the strength of a band, and bridge its crack.
  const SchemeSettings scheme{SchemeKind::rotated, cells_.size, cells_.relativeSpacing(), boundary_, false};
  auto solver =
      makeStepSolver(*phases_, materials_, scheme, {false, doublePrecision, tolerance / 2, job.at("maxIterations")});
  return std::make_unique<Decohesion>(cells_, boundary_.isPeriodic(), std::move(bands), std::move(solver), settings);
}

Json smoothDamageJob(const Json& job) {
  const std::vector<double> local = job.at("damage");
  const PlainCells cells{{std::ssize(local), 1, 1}, {1, 1, 1}, std::vector<std::uint16_t>(local.size(), 1)};
  std::vector<double> smoothed = local;
  bandDiffusion(cells, true, job.at("kinds"), job.at("length")).smooth(local, smoothed, 1e-9);
  return smoothed;
}

}  // namespace tomomech
