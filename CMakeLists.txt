cmake_minimum_required(VERSION 3.18)
project(stirflow VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Two-dimensional ideal flow around moving stirrers")

option(STIR_OPENMP "Use OpenMP threads where the compiler has them" ON)
option(STIR_TESTS "Build the tests" OFF)
option(STIR_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Compiler.cmake)
include(cmake/Libraries.cmake)

if(STIR_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
