#include "jobs/crack_setup.h"

#include "core/errors.h"
#include "jobs/read_law.h"
#include "materials/laws/decohesive.h"
#include "physics/fracture/brittle_grid.h"
#include "physics/fracture/decohesion.h"
#include "physics/fracture/ductile_model.h"
#include "physics/fracture/two_scale_model.h"

namespace tomomech {
namespace {

/// In cells.
constexpr Index kShortestHurriedFront = 24;
constexpr double kLeastHurriedStep = 0.2;

/// With the entry of empty space in front.
template <class Value, class Entry, class Read = std::identity>
std::vector<Value> byMaterial(const std::vector<Entry>& list, const Read& read = {}) {
  std::vector<Value> values(1);
  for (const auto& entry : list) values.push_back(read(entry));
  return values;
}

std::vector<PhaseFieldPhase> readCracking(const std::vector<protocol::CrackingPhase>& phases) {
  return byMaterial<PhaseFieldPhase>(phases, [](const auto& own) {
    return PhaseFieldPhase{own.crackEnergy, own.length};
  });
}

std::vector<Lame> readElastic(const FractureJob& job) {
  return byMaterial<Lame>(job.laws, [](const auto& given) { return readLaw<6>(given)->elasticPart(); });
}

}  // namespace

CrackSetup::CrackSetup(const FractureJob& job)
    : boundary_(readBoundary(job.boundary)), cells_(readPlainCells(job.grid, boundary_)) {
  if (job.fills) cells_.fills = byMaterial<double>(*job.fills);
  if (job.part) part_.emplace(*job.part, cells_.size);
  std::visit([&](const auto& model) { build(job, model); }, job.model.form);
}

Mounting* CrackSetup::mount(const FractureJob& job, double hourglass, const Mounting::CellModuli& moduli) {
  if (!part_ && (!job.multigrid.value_or(false) || ranks::count() > 1)) return nullptr;
  mounting_.emplace(cells_.size, Discretisation{cells_.relativeSpacing(), boundary_, hourglass}, moduli,
                    part_ ? std::optional(part_->conditions()) : std::nullopt);
  if (part_) part_->setScale(*mounting_);
  return &*mounting_;
}

void CrackSetup::describePhases(const FractureJob& job) {
  const Volume volume = Volume::open(job.grid.volume);
  phases_.emplace(Boxels(volume, cells_.spacing, averagedOn(cells_.size)), static_cast<int>(job.laws.size()) + 1,
                  std::array<bool, 3>{}, boundary_);
}

void CrackSetup::build(const FractureJob& job, const protocol::CrackModelPhaseField& model) {
  buildBrittle(job, [&, phases = readCracking(model.phases)](const PlainCells& cells, bool periodic) {
    return makePhaseField(cells, periodic, phases, model.hasThreshold);
  });
}

void CrackSetup::build(const FractureJob& job, const protocol::CrackModelGradientDamage& model) {
  buildBrittle(job, [&](const PlainCells& cells, bool periodic) {
    return makeGradientDamage(cells, periodic, {byMaterial<double>(model.thresholds), model.coupling, model.length});
  });
}

void CrackSetup::buildBrittle(
    const FractureJob& job,
    const std::function<std::unique_ptr<DamageLaw>(const PlainCells&, bool periodic)>& makeLaw) {
  const std::vector<Lame> moduli = readElastic(job);
  // Hurried steps cost some accuracy. They gain nothing on a short front, and a small damage step asks for care. The
  // last ligaments of a part are hinges, which a rough equilibrium misses.
  const bool mayHurry =
      !part_ && std::ranges::min(cells_.wholeSize()) >= kShortestHurriedFront && job.damageStep >= kLeastHurriedStep;
  const BrittleSettings settings{job.tolerance, job.damageStep, job.maxIterations, mayHurry};
  if (job.microstructure && part_) {
    const PlainCells& cell = microstructure_.emplace(readPlainCells(*job.microstructure));
    auto model =
        std::make_unique<TwoScaleModel>(cells_, cells_.fills, part_->conditions(),
                                        Microstructure{cell, moduli, [&] { return makeLaw(cell, true); }}, settings);
    part_->setScale(std::bind_front(&TwoScaleModel::toAmplitudes, model.get()), model->works());
    model_ = std::move(model);
    return;
  }
  std::unique_ptr<DamageLaw> law = makeLaw(cells_, boundary_.isPeriodic());
  Mounting* const mounting = mount(job, std::max(law->traits().hourglass, kFlowingHourglass),
                                   [&](Index cell) { return moduli[cells_.materials[cell]]; });
  model_ = std::make_unique<BrittleGrid>(cells_, moduli, boundary_, std::move(law), settings, mounting);
}

void CrackSetup::build(const FractureJob& job, const protocol::CrackModelDuctile& model) {
  ranks::requireAlone("ductile failure");
  materials_.laws = byMaterial<std::unique_ptr<Law<6>>>(job.laws, readLaw<6>);
  const auto laws = std::span(std::get<Laws<6>>(materials_.laws)).subspan(1);
  if (!std::ranges::all_of(laws, [](const auto& law) { return law->asRadial().has_value(); }))
    throw std::invalid_argument("ductile failure needs radial laws");
  describePhases(job);
  Mounting* const mounting = mount(job, kFlowingHourglass, elasticModuliOf(*phases_, materials_));
  const SchemeSettings scheme{SchemeKind::hourglass, cells_.size, cells_.relativeSpacing(), boundary_, false};
  model_ = std::make_unique<DuctileModel>(
      cells_, readElastic(job), boundary_,
      makePhaseField(cells_, boundary_.isPeriodic(), readCracking(model.phases), true), job.damageStep / 3,
      mounting != nullptr ? mounting->remnants() : std::vector<float>(), [&](const std::vector<float>& integrity) {
        materials_.integrity = &integrity;
        return makeStepSolver(*phases_, materials_, scheme,
                              {false, job.doublePrecision, job.tolerance, job.maxIterations, mounting});
      });
}

void CrackSetup::build(const FractureJob& job, const protocol::CrackModelDecohesion& model) {
  ranks::requireAlone("decohesion");
  const auto strengths =
      byMaterial<double>(model.strengths, [](const auto& given) { return given.value_or(HUGE_VAL); });
  DecohesionSettings settings{
      {}, strengths, {0}, model.length, 10 * job.tolerance, job.damageStep / 3, job.doublePrecision};
  std::vector<std::vector<bool>> members;
  for (const protocol::EngineInterface& given : model.interfaces) {
    settings.interfaces.push_back(
        {given.strength, given.shearStrength, given.onset, given.failure, given.rate, given.exponent});
    members.push_back(byMaterial<bool>(given.members));
  }
  PlainCells bodies = cells_;
  if (model.bodies) {
    const std::vector<int> bodyOf = byMaterial<int>(*model.bodies);
    for (std::uint16_t& material : bodies.materials) material = static_cast<std::uint16_t>(bodyOf[material]);
  }
  Bands bands = findBands(bodies, members, model.thickness);
  if (bands.faces.empty()) {
    throw InputError(
        "The phases named under \"interfaces\" touch nowhere in the load-bearing solid, so nothing can come apart. "
        "Name two phases that meet.");
  }
  materials_.laws = byMaterial<std::unique_ptr<Law<6>>>(
      job.laws, [](const auto& given) { return std::make_unique<Decohesive>(readLaw<6>(given)); });
  for (const auto& law : std::span(std::get<Laws<6>>(materials_.laws)).subspan(1))
    settings.stateSizes.push_back(law->stateSize());
  describePhases(job);
  // Hourglass forces would outlast the strength of a band, and bridge its crack.
  const SchemeSettings scheme{SchemeKind::rotated, cells_.size, cells_.relativeSpacing(), boundary_, false};
  auto solver =
      makeStepSolver(*phases_, materials_, scheme, {false, job.doublePrecision, job.tolerance / 2, job.maxIterations});
  model_ = std::make_unique<Decohesion>(cells_, boundary_.isPeriodic(), std::move(bands), std::move(solver), settings);
}

}  // namespace tomomech
