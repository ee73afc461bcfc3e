sclsim_folder(results USES sim_core.base LIBRARIES dep::sqlite m PARTS tables store read export)
