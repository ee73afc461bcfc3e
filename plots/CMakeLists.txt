sclsim_folder(plots USES results LIBRARIES dep::xml m)
