package formats_test

import (
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/bgq/bgq/store/storetest"
)

func TestSharedStringsThatCannotBeWrittenAreAnError(t *testing.T) {
	shared := strings.Repeat("<si><t>"+strings.Repeat("note ", 400)+"</t></si>", 10_000) + "<si><t>y</t></si>"
	book := workbook(t, textRow("a", "x")+textRow("a", `<c t="s"><v>10000</v></c>`), shared, "")
	var usual unix.Rlimit
	storetest.Check(t, unix.Getrlimit(unix.RLIMIT_FSIZE, &usual))
	storetest.Check(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: 10 << 20, Max: usual.Max}))
	_, _, err := read("g.xlsx", book, options{})
	storetest.Check(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &usual))
	if err == nil || !strings.Contains(err.Error(), "cannot write a temporary file") {
		t.Errorf("got %v", err)
	}
}
