module triot

go 1.19
