# Prints the minimum distance of the code C and the milliseconds.
start := Runtime();;
Print(MinimumDistance(C), " ", Runtime() - start, "\n");
QUIT;
