#include "jobs/jobs.h"
#include "jobs/read_law.h"
#include "materials/boxels/laminate.h"
#include "materials/laws/material_point.h"
#include "materials/laws/tensors.h"

namespace tomomech {
namespace {

template <int Size>
constexpr double weight(int entry) {
  return Size == 6 ? mandelWeight(entry) : 1;
}

template <int Size>
std::vector<double> components(const Vector<Size>& vector) {
  std::vector<double> result(Size);
  for (int entry = 0; entry < Size; ++entry) result[entry] = vector[entry] / weight<Size>(entry);
  return result;
}

template <int Size>
class PointRun {
 public:
  /// `laminate` is the law itself, or null.
  PointRun(const Law<Size>& law, const Laminate<Size>* laminate, const MaterialPointJob& job)
      : job_(job),
        point_{law},
        laminate_(laminate),
        stressFree_(job.temperature.value_or(293.15)),
        temperature_(stressFree_) {}

  MaterialPointJob::Result run() {
    const bool converged =
        !job_.path || std::ranges::all_of(*job_.path, [&](const auto& part) { return follow(part); });
    MaterialPointJob::Result result{
        .converged = converged, .stateSize = point_.law.stateSize(), .steps = steps_, .probes = {}};
    if (!job_.probes) return result;
    for (const auto& given : *job_.probes) result.probes.push_back(probe(given));
    return result;
  }

 private:
  bool follow(const protocol::PointSegment& segment) {
    std::array<bool, Size> byStress{};
    Vector<Size> start;
    Vector<Size> end;
    for (int entry = 0; entry < Size; ++entry) {
      const std::optional<double> strain = segment.strain ? segment.strain->at(entry) : std::nullopt;
      byStress[entry] = !strain;
      start[entry] = (strain ? point_.strain : point_.stress)[entry];
      end[entry] = weight<Size>(entry) * strain.value_or(!strain && segment.stress ? segment.stress->at(entry) : 0);
    }
    const int count = segment.steps.value_or(1);
    const double seconds = segment.seconds.value_or(1) / count;
    const double temperatureChange = (segment.temperature.value_or(temperature_) - temperature_) / count;
    for (int step = 1; step <= count; ++step) {
      const double temperature = temperature_ + temperatureChange;
      const Increment increment{seconds, temperature, temperature - stressFree_};
      if (!point_.advance(start + (end - start) * step / count, byStress, increment)) return false;
      temperature_ = temperature;
      time_ += seconds;
      steps_.push_back({.time = time_,
                        .strain = components(point_.strain),
                        .stress = components(point_.stress),
                        .accumulated = point_.law.accumulatedStrain(point_.state.data())});
    }
    return true;
  }

  [[nodiscard]] std::optional<protocol::PointProbe> probe(const protocol::MaterialPointProbes& given) const {
    Vector<Size> strain;
    for (int entry = 0; entry < Size; ++entry) strain[entry] = weight<Size>(entry) * given.strain.at(entry);
    const Increment increment{given.seconds.value_or(1), temperature_, temperature_ - stressFree_};
    // The state is rounded as a full-field solver stores it.
    std::vector<double> committed = point_.state;
    for (double& value : committed) value = static_cast<float>(value);
    std::vector<double> trial(committed.size());
    Vector<Size> stress;
    Matrix<Size> tangent;
    LaminateDetails<Size> details;
    const bool found =
        laminate_ == nullptr
            ? point_.law.respond(strain, increment, committed.data(), trial.data(), stress, &tangent)
            : laminate_->resolve(strain, increment, committed.data(), trial.data(), stress, &tangent, details);
    if (!found) return std::nullopt;
    protocol::PointProbe answer{.stress = components(stress), .tangent = {}, .state = trial};
    for (int row = 0; row < Size; ++row)
      answer.tangent.push_back(components<Size>(tangent.row(row).transpose() / weight<Size>(row)));
    if (laminate_ == nullptr) return answer;
    answer.laminate = {.strains = {components(details.strains[0]), components(details.strains[1])},
                       .stresses = {components(details.stresses[0]), components(details.stresses[1])},
                       .traction = {details.traction[0], details.traction[1], details.traction[2]},
                       .iterations = details.iterations,
                       .projections = details.projections};
    return answer;
  }

  const MaterialPointJob& job_;
  MaterialPoint<Size> point_;
  const Laminate<Size>* laminate_;
  double stressFree_, temperature_;
  double time_ = 0;
  decltype(MaterialPointJob::Result::steps) steps_;
};

template <int Size>
MaterialPointJob::Result runPoint(const MaterialPointJob& job) {
  if (const auto* const plain = std::get_if<protocol::EngineLaw>(&job.law.form))
    return PointRun<Size>(*readLaw<Size>(*plain), nullptr, job).run();
  const auto& law = std::get<protocol::LaminateLaw>(job.law.form);
  const auto first = readLaw<Size>(law.first);
  const auto second = readLaw<Size>(law.second);
  const Laminate<Size> laminate(*first, *second, law.fraction, Vector<3>(law.normal.data()).normalized(),
                                law.tolerance.value_or(1e-12));
  return PointRun<Size>(laminate, &laminate, job).run();
}

}  // namespace

MaterialPointJob::Result run(const MaterialPointJob& job) {
  return job.finite.value_or(false) ? runPoint<9>(job) : runPoint<6>(job);
}

}  // namespace tomomech
