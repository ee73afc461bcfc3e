sclsim_folder(plots USES results LIBRARIES m)
