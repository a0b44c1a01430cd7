/* The old link names stand for this script. An object, unlike an archive, is taken wherever it
   stands on the link line, and it makes the library needed. */
INPUT(libst-tru64.o -lst)
