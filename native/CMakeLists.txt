cmake_minimum_required(VERSION 3.18)
project(tomomech-engine LANGUAGES CXX)

set(TOMOMECH_PROCESSOR native CACHE STRING "The -march to build for. Empty for the default of the compiler")
option(TOMOMECH_STATIC "Carry FFTW and the runtime of the compiler inside the engine" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(TOMOMECH_STATIC)
  list(PREPEND CMAKE_FIND_LIBRARY_SUFFIXES .a)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # On Windows the library of threads belongs to the compiler too.
    add_link_options(-static-libstdc++ -static-libgcc $<$<BOOL:${MINGW}>:-static>)
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libgomp.a OUTPUT_VARIABLE gomp
                    OUTPUT_STRIP_TRAILING_WHITESPACE)
    set(OpenMP_gomp_LIBRARY ${gomp} CACHE FILEPATH "")
  endif()
endif()
find_package(OpenMP REQUIRED)
find_package(Threads REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)
find_path(FFTW_INCLUDE fftw3.h REQUIRED)
find_library(FFTW_DOUBLE fftw3 REQUIRED)
find_library(FFTW_SINGLE fftw3f REQUIRED)
find_library(FFTW_THREADS NAMES fftw3_omp fftw3_threads REQUIRED)

if(NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/../dist/protocol/protocol.h)
  message(FATAL_ERROR "The engine's protocol has not been generated. Run npm install in the checkout first.")
endif()

# Reading the headers takes longer than compiling most files, so the files of a unit are compiled as one. Their private
# names must therefore differ. The longest units come first, which keeps all cores busy to the end.
set(units models "core|materials" "image/particles|image/fibres|physics/flow" image solvers/nonlinear solvers physics/fracture physics "io|parallel|fft|discretisation" "geometry|fields" jobs)
file(GLOB_RECURSE found CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER found EXCLUDE REGEX "/mpi/")
foreach(unit IN LISTS units)
  set(files ${found})
  list(FILTER files INCLUDE REGEX "^(${unit})/")
  list(REMOVE_ITEM found ${files})
  list(TRANSFORM files REPLACE ".+" "#include \"\\0\"\n")
  list(JOIN files "" text)
  string(MAKE_C_IDENTIFIER ${unit} name)
  file(CONFIGURE OUTPUT units/${name}.cpp CONTENT "${text}")
  list(APPEND sources ${CMAKE_CURRENT_BINARY_DIR}/units/${name}.cpp)
endforeach()
# Each law says in its own header how it is made, so a new one needs no entry here or in the jobs.
file(GLOB laws CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} materials/laws/*.h)
list(TRANSFORM laws REPLACE ".+" "#include \"\\0\"\n")
list(JOIN laws "" text)
file(CONFIGURE OUTPUT units/all_laws.h CONTENT "${text}")
# Jobs hold no loop worth optimising. They are linked last, so a template that others use too keeps their faster copy.
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/units/jobs.cpp PROPERTIES COMPILE_OPTIONS -O1)

add_executable(tomomech-engine ${sources})
target_include_directories(tomomech-engine PRIVATE . ../dist/protocol ${CMAKE_CURRENT_BINARY_DIR}/units)
target_include_directories(tomomech-engine SYSTEM PRIVATE ${FFTW_INCLUDE})
target_link_libraries(tomomech-engine PRIVATE OpenMP::OpenMP_CXX Threads::Threads Eigen3::Eigen
                      nlohmann_json::nlohmann_json ${FFTW_THREADS} ${FFTW_DOUBLE} ${FFTW_SINGLE} ${CMAKE_DL_LIBS})
# Eigen only handles 3×3 and 6×6 matrices here, where its wide kernels cost compile time and gain nothing.
target_compile_definitions(tomomech-engine PRIVATE EIGEN_DONT_VECTORIZE EIGEN_DONT_PARALLELIZE)
# Not -ffast-math: the solvers must see NaN. Dropping signed zeros lets the element kernel shed its sums with zero.
target_compile_options(tomomech-engine PRIVATE -Wall -Wextra -Werror=missing-field-initializers -fno-signed-zeros -fno-trapping-math -fno-math-errno
                       -ffp-contract=fast)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC takes each file of a unit for a header. And it spends a tenth of its time on keeping its own memory small.
  target_compile_options(tomomech-engine PRIVATE -Wno-subobject-linkage --param=ggc-min-heapsize=1000000)
endif()
target_precompile_headers(tomomech-engine PRIVATE <algorithm> <chrono> <complex> <filesystem> <functional> <map> <memory>
                          <mutex> <optional> <random> <span> <variant> <vector> <Eigen/Core> <Eigen/LU>)

if(MINGW)
  # A unit has more sections than a plain object file holds. And GCC keeps wide vectors on a stack that it has not aligned.
  target_compile_options(tomomech-engine PRIVATE -Wa,-mbig-obj -Wa,-muse-unaligned-vector-move)
endif()

include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native HAS_MARCH_NATIVE)
if(TOMOMECH_PROCESSOR AND (HAS_MARCH_NATIVE OR NOT TOMOMECH_PROCESSOR STREQUAL native))
  target_compile_options(tomomech-engine PRIVATE -march=${TOMOMECH_PROCESSOR})
endif()
# For processors with AVX-512, GCC 12.2 stores the constant words 1, 1, 1, 0 as 1, 1, 1, 1: it takes them for a broadcast
# from an integer register. This rules out those broadcasts. Narrower stores would too, but slow the elements by a third.
check_cxx_compiler_flag(-mtune-ctrl=^inter_unit_moves_to_vec HAS_TUNE_CONTROL)
if(HAS_TUNE_CONTROL AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  target_compile_options(tomomech-engine PRIVATE -mtune-ctrl=^inter_unit_moves_to_vec)
endif()
