# A fused multiply-add rounds differently, which would make fingerprints depend on the processor.
add_compile_options(-ffp-contract=off)
# Quoted includes start at the root. Those in angle brackets do not, so they cannot pass a wall.
add_compile_options(-iquote${PROJECT_SOURCE_DIR})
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

# Makes each of the current folder's PARTS a library, named like models.mappers.pubsub, and the
# folder a library of them all. A part may use the parts before it and the folders in USES; any other
# include fails the build. The parts that one pattern matches may not use each other.
function(sclsim_folder name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "PARTS;USES;LIBRARIES")
  set(own "")
  foreach(pattern IN LISTS arg_PARTS)
    set(usable ${arg_USES} ${own})
    file(GLOB folders RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS ${pattern})
    foreach(folder IN LISTS folders)
      if(IS_DIRECTORY ${PROJECT_SOURCE_DIR}/${folder})
        string(REPLACE / . part ${folder})
        sclsim_part(${part} ${folder} "${usable}" "${arg_LIBRARIES}")
        list(APPEND own ${part})
      endif()
    endforeach()
  endforeach()
  add_library(${name} INTERFACE)
  target_link_libraries(${name} INTERFACE ${own})
  set_target_properties(${name} PROPERTIES SCLSIM_PARTS "${own}")
endfunction()

function(sclsim_part part folder usable libraries)
  set(path ${PROJECT_SOURCE_DIR}/${folder})
  file(GLOB sources CONFIGURE_DEPENDS ${path}/*.c)
  file(GLOB others CONFIGURE_DEPENDS ${path}/*.h ${path}/*.cc ${path}/*.def)

  set(allowed ${part})
  foreach(used IN LISTS usable)
    get_target_property(its_parts ${used} SCLSIM_PARTS)
    if(NOT its_parts)
      set(its_parts ${used})
    endif()
    list(APPEND allowed ${its_parts})
  endforeach()
  list(JOIN allowed " " allowed)
  string(REPLACE . / allowed "${allowed}")
  set(check ${PROJECT_SOURCE_DIR}/cmake/CheckIncludes.cmake)
  add_custom_command(OUTPUT ${part}.checked
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DFOLDER=${path} -DALLOWED=${allowed}
      -P ${check}
    COMMAND ${CMAKE_COMMAND} -E touch ${part}.checked
    DEPENDS ${check} ${sources} ${others}
    COMMENT "Checking the includes of ${folder}" VERBATIM)

  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  add_library(${part} STATIC ${sources} ${part}.checked)
  set_target_properties(${part} PROPERTIES LINKER_LANGUAGE C)
  target_link_libraries(${part} PUBLIC ${usable} PRIVATE ${libraries})
  sclsim_strict_warnings(${part})
  # For the test that no part calls a later one.
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/parts/${part}
    CONTENT "${folder} $<TARGET_FILE:${part}>\n${allowed}\n")
endfunction()
