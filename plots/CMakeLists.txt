sclsim_folder(plots USES sim_core.base results LIBRARIES dep::xml m
  PARTS summary canvas templates charts tables report)
