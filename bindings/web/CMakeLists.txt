# The library and the page's engine as WebAssembly. This is a project of its own, for emcmake: see tools/build-web.
cmake_minimum_required(VERSION 3.18)
project(stirflow_web LANGUAGES C)

get_filename_component(root ${PROJECT_SOURCE_DIR}/../.. ABSOLUTE)
file(STRINGS ${root}/CMakeLists.txt version REGEX "^project")
string(REGEX MATCH "[0-9.]+" version "${version}")

# emcc takes twice as long to start as clang takes over a file, so files go straight to the clang that it would call.
execute_process(COMMAND ${CMAKE_C_COMPILER} -v -E ${root}/src/base/isa.c ERROR_VARIABLE log OUTPUT_QUIET)
if(log MATCHES "([^\n]*clang[^\n]* -target [^\n]*) -v -E ")
  string(REPLACE "<CMAKE_C_COMPILER>" "${CMAKE_MATCH_1}" CMAKE_C_COMPILE_OBJECT "${CMAKE_C_COMPILE_OBJECT}")
endif()

set(CMAKE_C_STANDARD 11)
add_compile_options(-O2 -msimd128 -Wall -Wextra -Wshadow -fno-math-errno -fno-strict-aliasing
                    "SHELL:-include ${PROJECT_SOURCE_DIR}/engine/one_width.h")
if(STIR_WERROR)
  add_compile_options(-Werror)
endif()
include_directories(${root}/include ${root}/src)
add_compile_definitions(STIR_VERSION="${version}" STIR_SERIAL STIR_ISA_SUFFIX=portable2 STIR_WIDTH=2)

# Only what the engine can reach is compiled.
set(sources)
foreach(folder base fmm geometry scene boundary rh conformal flow mix/motion io/text io/tables io/outlines io/scene)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${root}/src/${folder}/*.c)
  list(APPEND sources ${found})
endforeach()
list(FILTER sources EXCLUDE REGEX "/src/(flow/(capacity|integrals)/|io/scene/(host|drawing_file))")
foreach(file io/drawings/curves io/drawings/drawing io/drawings/loose_ends io/drawings/name_index io/drawings/nesting io/output/paths
             plot/canvas/paths plot/canvas/view plot/scenery/outlines plot/flow/arrowheads
             plot/flow/contour plot/flow/lattice plot/flow/levels plot/flow/psi_repair plot/flow/streamlines)
  list(APPEND sources ${root}/src/${file}.c)
endforeach()
add_library(library STATIC ${sources})

# A bare module, with none of Emscripten's JavaScript.
file(GLOB engine_sources CONFIGURE_DEPENDS engine/*.c)
add_executable(engine ${engine_sources})
set_target_properties(engine PROPERTIES SUFFIX .wasm)
target_link_libraries(engine PRIVATE library)
target_link_options(engine PRIVATE -O1 --no-entry -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=4MB
                    -sINITIAL_MEMORY=32MB -sWASM_BIGINT LINKER:--strip-debug)
