/* Ways around the faults of gfortran, for the Fortran and the C side alike. The build sets
 * TRIOT_GFORTRAN to its major version, and leaves it undefined for any other compiler. */

/* For `p%y`, class(*) gets the address of `p%x`, or a copy that is never copied back. */
#if defined(TRIOT_GFORTRAN) && TRIOT_GFORTRAN <= 16
#define LOSES_COMPONENTS
#endif

/* 16 cannot put a scalar expression into a C descriptor: it crashes, or takes the value for its
 * address. So an entry point that takes any rank is not bind(c) there, and the shim reads the
 * compiler's own descriptors. */
#if defined(TRIOT_GFORTRAN) && TRIOT_GFORTRAN >= 16
#define NATIVE_ENTRIES
#endif
