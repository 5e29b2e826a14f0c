#pragma once
#include "image/morphology/selection.h"
#include "jobs/jobs.h"

namespace tomomech {

inline Selection readSelection(const protocol::Selection& given, const Volume& classes) {
  return {classes, given.wanted, given.outside, given.spacing};
}

}  // namespace tomomech
