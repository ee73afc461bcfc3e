# Script: fails unless each quoted include of the files in FOLDER names a header of one of the
# folders in ALLOWED, by its path from ROOT.
file(GLOB files RELATIVE ${ROOT} ${FOLDER}/*.[ch] ${FOLDER}/*.cc ${FOLDER}/*.def)
foreach(file IN LISTS files)
  file(STRINGS ${ROOT}/${file} lines REGEX "^ *# *include *\"")
  foreach(line IN LISTS lines)
    string(REGEX REPLACE "^[^\"]*\"([^\"]*)\".*" "\\1" header "${line}")
    get_filename_component(its_folder "${header}" DIRECTORY)
    string(FIND " ${ALLOWED} " " ${its_folder} " place)
    if(place EQUAL -1 OR its_folder STREQUAL "")
      message(SEND_ERROR "${file} may not include \"${header}\". A header is named by its path "
        "from the project's root, and a folder may use only those before it in CMakeLists.txt.")
    endif()
  endforeach()
endforeach()
