# triot::fortran, for the Fortran compiler that `make install` used.

if(NOT TARGET triot::fortran)
  add_library(triot::fortran STATIC IMPORTED)
  set_target_properties(triot::fortran PROPERTIES
    IMPORTED_LOCATION "${triot_LIBRARY_DIR}/libtriot_fortran.a"
    IMPORTED_LINK_INTERFACE_LANGUAGES Fortran
    INTERFACE_INCLUDE_DIRECTORIES "${triot_LIBRARY_DIR}/fortran/triot"
    INTERFACE_LINK_LIBRARIES triot::triot)
endif()
