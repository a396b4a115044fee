include(CheckCCompilerFlag)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Arrays of stir_complex are read as double complex, hence no strict aliasing.
add_compile_options(-Wall -Wextra -Wshadow -fno-math-errno -fno-strict-aliasing)
if(STIR_WERROR)
  add_compile_options(-Werror)
endif()

# Input is finite, so complex products need no recovery from infinities.
check_c_compiler_flag(-fcx-fortran-rules STIR_HAS_CX_RULES)
if(STIR_HAS_CX_RULES)
  add_compile_options(-fcx-fortran-rules)
endif()

if(STIR_SANITIZE OR STIR_FUZZ)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=address,undefined)
endif()
if(STIR_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
