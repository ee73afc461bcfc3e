# Adds to `target` the source `name` that `script` writes from the files in the other arguments.
# It is written again when one of them changes, comes or goes.
function(sclsim_generate target name script)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${name})
  set(script ${PROJECT_SOURCE_DIR}/cmake/${script})
  file(GENERATE OUTPUT ${output}.inputs CONTENT "${ARGN}")
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DINPUT_LIST=${output}.inputs
      -DROOT=${PROJECT_SOURCE_DIR} -DRELEASE=${PROJECT_VERSION} -P ${script}
    DEPENDS ${script} ${output}.inputs ${ARGN}
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()
