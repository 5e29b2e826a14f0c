#include "materials/boxels/laminate.h"
#include "jobs/jobs.h"
#include "jobs/read_law.h"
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
  PointRun(const Law<Size>& law, const Laminate<Size>* laminate, const Json& job)
      : point_{law}, laminate_(laminate), stressFree_(job.value("temperature", 293.15)), temperature_(stressFree_) {}

  Json run(const Json& job) {
    const Json path = job.value("path", Json::array());
    const bool converged = std::all_of(path.begin(), path.end(), [&](const Json& segment) { return follow(segment); });
    Json probes = Json::array();
    for (const Json& given : job.value("probes", Json::array())) probes.push_back(probe(given));
    return {{"converged", converged}, {"stateSize", point_.law.stateSize()}, {"steps", steps_}, {"probes", probes}};
  }

 private:
  bool follow(const Json& segment) {
    std::array<bool, Size> byStress{};
    Vector<Size> start;
    Vector<Size> end;
    for (int entry = 0; entry < Size; ++entry) {
      byStress[entry] = !segment.contains("strain") || segment.at("strain").at(entry).is_null();
      const char* const key = byStress[entry] ? "stress" : "strain";
      start[entry] = (byStress[entry] ? point_.stress : point_.strain)[entry];
      end[entry] = segment.contains(key) ? weight<Size>(entry) * segment.at(key).at(entry).template get<double>() : 0;
    }
    const int count = segment.value("steps", 1);
    const double seconds = segment.value("seconds", 1.0) / count;
    const double temperatureChange = (segment.value("temperature", temperature_) - temperature_) / count;
    for (int step = 1; step <= count; ++step) {
      const double temperature = temperature_ + temperatureChange;
      const Increment increment{seconds, temperature, temperature - stressFree_};
      if (!point_.advance(start + (end - start) * step / count, byStress, increment)) return false;
      temperature_ = temperature;
      time_ += seconds;
      steps_.push_back({{"time", time_},
                        {"strain", components(point_.strain)},
                        {"stress", components(point_.stress)},
                        {"accumulated", point_.law.accumulatedStrain(point_.state.data())}});
    }
    return true;
  }

  [[nodiscard]] Json probe(const Json& given) const {
    Vector<Size> strain;
    for (int entry = 0; entry < Size; ++entry) {
      strain[entry] = weight<Size>(entry) * given.at("strain").at(entry).template get<double>();
    }
    const Increment increment{given.value("seconds", 1.0), temperature_, temperature_ - stressFree_};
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
    if (!found) return nullptr;
    Json answer = {{"stress", components(stress)}, {"state", trial}};
    for (int row = 0; row < Size; ++row) {
      answer["tangent"].push_back(components<Size>(tangent.row(row).transpose() / weight<Size>(row)));
    }
    if (laminate_ == nullptr) return answer;
    answer["laminate"] = {{"strains", {components(details.strains[0]), components(details.strains[1])}},
                          {"stresses", {components(details.stresses[0]), components(details.stresses[1])}},
                          {"traction", components(details.traction)},
                          {"iterations", details.iterations},
                          {"projections", details.projections}};
    return answer;
  }

  MaterialPoint<Size> point_;
  const Laminate<Size>* laminate_;
  double stressFree_, temperature_;
  double time_ = 0;
  Json steps_ = Json::array();
};

template <int Size>
Json runPoint(const Json& job) {
  const Json& law = job.at("law");
  if (law.at("kind") != "laminate") return PointRun<Size>(*readLaw<Size>(law), nullptr, job).run(job);
  const auto first = readLaw<Size>(law.at("first"));
  const auto second = readLaw<Size>(law.at("second"));
  const Vector<3> normal(law.at("normal").get<std::array<double, 3>>().data());
  const Laminate<Size> laminate(*first, *second, law.at("fraction").get<double>(), normal.normalized(),
                                law.value("tolerance", 1e-12));
  return PointRun<Size>(laminate, &laminate, job).run(job);
}

}  // namespace

Json materialPointJob(const Json& job) { return job.value("finite", false) ? runPoint<9>(job) : runPoint<6>(job); }

}  // namespace tomomech
