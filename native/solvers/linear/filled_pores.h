#pragma once
#include "solvers/linear/strain_systems.h"

namespace tomomech {

/// MoDBFFT (Lucarini, Cobian, Voitus and Segurado 2021): spectral derivatives of the displacement, without the highest
/// frequency. A weak filler acts inside the pores, and puts no traction on their walls. That makes the equations a
/// little unsymmetric, which conjugate gradients bear.
std::unique_ptr<StrainSystem> makeFilledPores(const StrainSpace& space);

}  // namespace tomomech
