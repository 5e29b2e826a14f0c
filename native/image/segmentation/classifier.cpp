#include "image/segmentation/classifier.h"

#include <Eigen/LU>
#include <cmath>

namespace tomomech {
namespace {

constexpr Index kReach = 2;
constexpr double kVoxelsAround = 125;
using Features = Eigen::Vector3d;

/// The features of each voxel of one row.
std::vector<Features> describeRow(const PlaneWindow& window, Index y, Index length) {
  std::vector<double> sums(length + 2 * kReach);
  std::vector<double> squares(sums.size());
  for (const Plane& plane : window) {
    for (Index row = y - kReach; row <= y + kReach; ++row) {
      const float* values = plane.row(row) - kReach;
      for (Index x = 0; x < std::ssize(sums); ++x) {
        sums[x] += values[x];
        squares[x] += static_cast<double>(values[x]) * values[x];
      }
    }
  }
  std::vector<Features> features(length);
  const Plane& middle = window[kReach];
  for (Index x = 0; x < length; ++x) {
    const auto meanOf = [x](const std::vector<double>& column) {
      return (column[x] + column[x + 1] + column[x + 2] + column[x + 3] + column[x + 4]) / kVoxelsAround;
    };
    const double neighbours = middle.row(y)[x - 1] + middle.row(y)[x + 1] + middle.row(y - 1)[x] +
                              middle.row(y + 1)[x] + window[kReach - 1].row(y)[x] + window[kReach + 1].row(y)[x];
    features[x] = {(2 * middle.row(y)[x] + neighbours) / 8, meanOf(sums),
                   std::sqrt(std::max(0.0, meanOf(squares) - std::pow(meanOf(sums), 2)))};
  }
  return features;
}

std::vector<Features> describeExamples(const Volume& grey, std::vector<Extent> voxels) {
  std::sort(voxels.begin(), voxels.end(), [](const Extent& left, const Extent& right) {
    return std::pair(left[2], left[1]) < std::pair(right[2], right[1]);
  });
  PlaneWindow window(2 * kReach + 1, Plane(grey.size(), kReach));
  std::vector<Features> row;
  std::vector<Features> found;
  Extent last = {0, -1, -1};
  for (const Extent& voxel : voxels) {
    for (Index layer = -kReach; voxel[2] != last[2] && layer <= kReach; ++layer)
      window[kReach + layer].read(grey, voxel[2] + layer);
    if (voxel[1] != last[1] || voxel[2] != last[2]) row = describeRow(window, voxel[1], grey.size()[0]);
    found.push_back(row.at(voxel[0]));
    last = voxel;
  }
  return found;
}

struct Cluster {
  Features mean = Features::Zero();
  Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
  Eigen::Matrix3d precision = Eigen::Matrix3d::Zero();
  double logVolume = 0;

  explicit Cluster(const std::vector<Features>& examples) {
    const auto count = static_cast<double>(examples.size());
    for (const Features& example : examples) mean += example / count;
    for (const Features& example : examples) covariance += (example - mean) * (example - mean).transpose() / count;
  }
  [[nodiscard]] double cost(const Features& features) const {
    return (features - mean).dot(precision * (features - mean)) + logVolume;
  }
};

/// Strokes lie inside the phases, and show nothing of their edges. All clusters are widened alike, in step with the
/// contrast, so that an edge falls halfway and is not claimed by the noisiest class.
void widen(std::vector<Cluster>& clusters) {
  double contrast = 1e-6;
  for (const Cluster& cluster : clusters) contrast = std::max(contrast, (cluster.mean - clusters[0].mean).norm());
  for (Cluster& cluster : clusters) {
    cluster.covariance.diagonal() += contrast * contrast * Features(0.01, 0.04, 0.04);
    cluster.precision = cluster.covariance.inverse();
    cluster.logVolume = std::log(cluster.covariance.determinant());
  }
}

}  // namespace

void classifyByExample(const Volume& grey, const std::vector<std::vector<Extent>>& examples, Volume& classes,
                       Progress& progress) {
  const Extent& size = grey.size();
  std::vector<Cluster> clusters;
  clusters.reserve(examples.size());
  for (const std::vector<Extent>& voxels : examples) clusters.emplace_back(describeExamples(grey, voxels));
  widen(clusters);
  slideWindow(grey, kReach, progress, [&](const PlaneWindow& window, Index z) {
    for (Index y = 0; y < size[1]; ++y) {
      Index voxel = offsetOf(size, 0, y, z);
      for (const Features& features : describeRow(window, y, size[0])) {
        const auto likelier = [&](const Cluster& left, const Cluster& right) {
          return left.cost(features) < right.cost(features);
        };
        classes.setIndex(
            voxel++, static_cast<int>(std::min_element(clusters.begin(), clusters.end(), likelier) - clusters.begin()));
      }
    }
  });
}

}  // namespace tomomech
