package triot

import (
	"fmt"
	"os"
	"os/exec"
	"reflect"
	"regexp"
	"strings"
	"testing"
)

var statuses = map[string]Status{
	"NULL_POINTER": ErrNullPointer, "RANK_LIMIT": ErrRankLimit, "OPERAND_LIMIT": ErrOperandLimit,
	"RANK_MISMATCH": ErrRankMismatch, "SHAPE_MISMATCH": ErrShapeMismatch,
	"OPERAND_TOO_SMALL": ErrOperandTooSmall, "OUT_OF_BOUNDS": ErrOutOfBounds,
	"BUFFER_TOO_SMALL": ErrBufferTooSmall, "SIZE_OVERFLOW": ErrSizeOverflow,
	"INVALID_AXIS": ErrInvalidAxis, "INVALID_ARGUMENT": ErrInvalidArgument, "OVERLAP": ErrOverlap,
	"OVERLAP_UNDECIDED": ErrOverlapUndecided, "NEEDS_COPY": ErrNeedsCopy, "EMPTY": ErrEmpty,
	"UNSUPPORTED_CPU": ErrUnsupportedCPU, "MISALIGNED": ErrMisaligned, "READ_ONLY": ErrReadOnly,
	"UNSUPPORTED_DTYPE": ErrUnsupportedDtype, "DTYPE_MISMATCH": ErrDtypeMismatch,
	"INVALID_OPTIONS": ErrInvalidOptions, "UNINITIALIZED": ErrUninitialized,
	"UNSUPPORTED_DEVICE": ErrUnsupportedDevice, "VECTOR_LANES": ErrVectorLanes,
	"UNSUPPORTED_VERSION": ErrUnsupportedVersion, "INTEGER_OVERFLOW": ErrIntegerOverflow,
	"INVALID_LABEL": ErrInvalidLabel, "KERNEL_MISMATCH": ErrKernelMismatch,
	"SHARED_STATE": ErrSharedState,
}

// compile runs the C compiler on some lines after the shim's header, and returns what it prints.
func compile(t *testing.T, lines []string, flags ...string) string {
	t.Helper()
	compiler := os.Getenv("CC")
	if compiler == "" {
		compiler = "cc"
	}
	script := compiler + ` $(pkg-config --cflags triot) -I. "$@" -x c -`
	command := exec.Command("sh", append([]string{"-c", script, "sh"}, flags...)...)
	command.Stdin = strings.NewReader("#include \"shim.h\"\n" + strings.Join(lines, "\n") + "\n")
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

// agree checks that each C expression has its value.
func agree(t *testing.T, values map[string]any) {
	t.Helper()
	var lines []string
	for expression, value := range values {
		lines = append(lines, fmt.Sprintf(`_Static_assert((%s) == %d, "%[1]s is %[2]d in Go");`,
			expression, value))
	}
	compile(t, lines, "-fsyntax-only")
}

func dtypeFor(value any) int32 {
	dtype, _ := dtypeOf(reflect.TypeOf(value))
	return dtype
}

func TestConstantsAgreeWithHeader(t *testing.T) {
	values := map[string]any{
		"TRIOT_MAX_RANK": maxAxes, "TRIOT_MAX_OPERANDS": MaxOperands, "TRIOT_READ_ONLY": readOnly,
		"TRIOT_ANY_ORDER": anyOrder, "TRIOT_ALLOW_UNDECIDED_OVERLAP": allowUndecidedOverlap,
		"TRIOT_ALL_CORES": AllCores, "TRIOT_ALLOW_FFT": allowFFT,
		"TRIOT_DISJOINT": Disjoint, "TRIOT_IDENTICAL": Identical, "TRIOT_OVERLAPPING": Overlapping,
		"TRIOT_VERB_FOR_EACH": VerbForEach, "TRIOT_VERB_APPLY": VerbApply, "TRIOT_VERB_MODIFY": VerbModify,
		"TRIOT_VERB_ENUMERATE_FOR_EACH": VerbEnumerateForEach,
		"TRIOT_VERB_ENUMERATE_APPLY":    VerbEnumerateApply,
		"TRIOT_VERB_ENUMERATE_MODIFY":   VerbEnumerateModify,
		"TRIOT_FULL":                    Full, "TRIOT_SAME": Same, "TRIOT_VALID": Valid,
		"TRIOT_SUM": ReduceSum, "TRIOT_MIN": ReduceMin, "TRIOT_MAX": ReduceMax,
		"TRIOT_SUM_PRODUCT": SumProduct, "TRIOT_MAX_PRODUCT": MaxProduct, "TRIOT_MAX_PLUS": MaxPlus,
		"TRIOT_MIN_PLUS": MinPlus, "TRIOT_LOG_SUM_EXP": LogSumExp,
		"(triot_reduction)TRIOT_LOG_SUM_EXP": ReduceLogSumExp,
		"TRIOT_BORDER_NONE":                  BorderNone, "TRIOT_BORDER_WRAP": BorderWrap,
		"TRIOT_BORDER_NEAREST": BorderNearest, "TRIOT_BORDER_REFLECT": BorderReflect,
		"TRIOT_BORDER_MIRROR": BorderMirror,
		"TRIOT_F32":           dtypeFor(float32(0)), "TRIOT_F64": dtypeFor(0.0),
		"TRIOT_I8": dtypeFor(int8(0)), "TRIOT_I16": dtypeFor(int16(0)),
		"TRIOT_I32": dtypeFor(int32(0)), "TRIOT_I64": dtypeFor(int64(0)),
		"TRIOT_U8": dtypeFor(uint8(0)), "TRIOT_U16": dtypeFor(uint16(0)),
		"TRIOT_U32": dtypeFor(uint32(0)), "TRIOT_U64": dtypeFor(uint64(0)),
		"TRIOT_OPAQUE(3)": dtypeFor([3]byte{}),
	}
	for name, status := range statuses {
		values["TRIOT_ERROR_"+name] = status
	}
	agree(t, values)
}

func TestEveryErrorInHeaderHasAConstant(t *testing.T) {
	macros := compile(t, nil, "-E", "-dM")
	found := regexp.MustCompile(`#define TRIOT_ERROR_(\w+)`).FindAllStringSubmatch(macros, -1)
	for _, match := range found {
		if _, ok := statuses[match[1]]; !ok {
			t.Errorf("no constant for TRIOT_ERROR_%s", match[1])
		}
	}
	if len(found) != len(statuses) {
		t.Errorf("the header has %d errors, and Go has %d", len(found), len(statuses))
	}
}

func TestStructsAgreeWithHeader(t *testing.T) {
	word := reflect.TypeOf(0).Size()
	values := map[string]any{"sizeof(size_t)": word, "sizeof(ptrdiff_t)": word}
	mirror := func(goStruct any, cStruct string, cFields ...string) {
		goType := reflect.TypeOf(goStruct)
		values["sizeof("+cStruct+")"] = goType.Size()
		values["_Alignof("+cStruct+")"] = goType.Align()
		for i := 0; i < goType.NumField(); i++ {
			field := goType.Field(i)
			values[fmt.Sprintf("offsetof(%s, %s)", cStruct, cFields[i])] = field.Offset
			values[fmt.Sprintf("sizeof(((%s *)0)->%s)", cStruct, cFields[i])] = field.Type.Size()
		}
	}
	mirror(layout{}, "triot_view", "data", "dtype", "flags", "rank", "shape", "strides")
	agree(t, values)
}

func TestLibraryHasHeadersVersion(t *testing.T) {
	var major, minor, patch int
	if _, err := fmt.Sscanf(VersionString(), "%d.%d.%d", &major, &minor, &patch); err != nil {
		t.Fatal(err)
	}
	agree(t, map[string]any{"TRIOT_VERSION": major*1000000 + minor*1000 + patch})
}
