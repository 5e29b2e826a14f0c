# The module that the engine loads to run as one of several ranks. It is a project of its own, since most users have no MPI.
cmake_minimum_required(VERSION 3.18)
project(tomomech-mpi LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)

add_library(tomomech-mpi MODULE transport.cpp)
set_target_properties(tomomech-mpi PROPERTIES PREFIX "" SUFFIX ".so")
target_include_directories(tomomech-mpi PRIVATE ../..)
target_link_libraries(tomomech-mpi PRIVATE MPI::MPI_CXX)
target_compile_options(tomomech-mpi PRIVATE -O2 -Wall -Wextra)

if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_library(tomomech-loopback MODULE loopback.cpp)
  target_link_libraries(tomomech-loopback PRIVATE ${CMAKE_DL_LIBS})
endif()
