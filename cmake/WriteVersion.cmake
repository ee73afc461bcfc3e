# Script: writes OUTPUT, a C file with RELEASE and a hash of the files that INPUT_LIST names.
# Names enter the hash relative to ROOT, so every copy of the same sources has the same version.
file(READ "${INPUT_LIST}" inputs)
foreach(input IN LISTS inputs)
  file(RELATIVE_PATH name "${ROOT}" "${input}")
  file(SHA256 "${input}" digest)
  string(APPEND manifest "${digest} ${name}\n")
endforeach()
string(SHA256 hash "${manifest}")
string(SUBSTRING ${hash} 0 12 hash)
file(WRITE "${OUTPUT}"
  "#include \"experiments/batch/version.h\"\n\nconst char sclsim_version[] = \"${RELEASE}+${hash}\";\n")
