sclsim_folder(results LIBRARIES dep::sqlite m)
