module plugin-for-benches

go 1.19

require triot v0.0.0

replace triot => ../../../bindings/go
