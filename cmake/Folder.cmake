# A fused multiply-add rounds differently, which would make fingerprints depend on the processor.
add_compile_options(-ffp-contract=off)
add_compile_definitions(_XOPEN_SOURCE=700 _DEFAULT_SOURCE)

if(SCLSIM_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -O1 -g1 -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
endif()

function(sclsim_strict_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wformat=2 -Wundef -Wvla -Wcast-qual
    -Wwrite-strings
    # Clang's objects to NAN, which is a float.
    $<$<C_COMPILER_ID:GNU>:-Wdouble-promotion>
    $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes>
    $<$<BOOL:${SCLSIM_WERROR}>:-Werror>)
endfunction()

# Makes the current folder one library. It sees the headers of the folders that it USES and
# no others, so an include against the layering fails to build.
function(sclsim_folder name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;LIBRARIES")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC include PRIVATE .)
  target_link_libraries(${name} PUBLIC ${arg_USES} PRIVATE ${arg_LIBRARIES})
  sclsim_strict_warnings(${name})
endfunction()
