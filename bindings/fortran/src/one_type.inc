#include TEMPLATE
#undef ELEMENT
#undef DTYPE
#undef VIEW_OF
#undef GET
#undef SUFFIX
#undef FOLD
#undef ENUMERATE_FOLD
