package main

// The expected numbers come from the definitions, computed without triot.
func Example() {
	run(false)
	// Output:
	// copy: 3813 by a kernel, 3813 built in
	// inner product: 2345 by a kernel, 2345 built in
	// update: 11250 by a kernel, 11250 built in
	// convolution: 179098 by a kernel, 179098 built in
}
