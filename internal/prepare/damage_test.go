package prepare_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/minsum/minsum/internal/testkit"
)

// readsOrRefuses requires a result or a refusal by name, and in either case no
// more memory than a file may unpack to.
func readsOrRefuses(t *testing.T, content string) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	d, err := tryRead(t, content, options{})
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 2<<30 {
		t.Errorf("%d bytes took %d of memory", len(content), after.TotalAlloc-before.TotalAlloc)
	}
	if err != nil {
		testkit.FailsWith(t, err, "input: ")
	} else if d.Weights.N() < 1000 {
		checkResolved(t, content, d)
	}
}

func TestAFooterCannotAskForMemory(t *testing.T) {
	// The second field, the schema, claims 2³¹ − 1 elements.
	footer := "\x15\x02\x19\xfc\xff\xff\xff\xff\x07" + strings.Repeat("\x00", 3000)
	content := "PAR1" + string(binary.LittleEndian.AppendUint32([]byte(footer), uint32(len(footer)))) + "PAR1"
	_, err := tryRead(t, content, options{})
	testkit.FailsWith(t, err, "damaged", "footer")
}

func FuzzParquet(f *testing.F) {
	f.Add(petsParquet())
	f.Add(savedBy(`{"index_columns": ["code"]}`, withCodes([]int{1, 2}, []int{3, 4}, nil, []int{5, 6})...))
	type packed struct {
		Count int64  `parquet:"count,delta"`
		Word  string `parquet:"word,dict,snappy"`
		Name  string `parquet:"name,delta,zstd"`
		Cents int32  `parquet:"cents,decimal(2:9),gzip"`
	}
	for version := 1; version <= 2; version++ {
		var file bytes.Buffer
		testkit.Must(0, parquet.Write(&file, []packed{{1, "a", "ab", -5}, {7, "a", "ac", 9}, {3, "b", "b", 0}}, parquet.DataPageVersion(version)))
		f.Add(file.String())
	}
	f.Fuzz(readsOrRefuses)
}

// FuzzWorkbook changes the XML of one part, since hardly any change to the
// archive would get past its checksums.
func FuzzWorkbook(f *testing.F) {
	whole := petsWorkbook(hiding(1))
	parts := testkit.Must(zip.NewReader(strings.NewReader(whole), int64(len(whole)))).File
	for i, part := range parts {
		if strings.HasPrefix(part.Name, "xl/") && !strings.Contains(part.Name, "theme") {
			f.Add(uint8(i), testkit.Must(io.ReadAll(testkit.Must(part.Open()))))
		}
	}
	f.Fuzz(func(t *testing.T, changed uint8, xml []byte) {
		var file bytes.Buffer
		w := zip.NewWriter(&file)
		for i, part := range parts {
			if i == int(changed)%len(parts) {
				testkit.Must(testkit.Must(w.CreateHeader(&zip.FileHeader{Name: part.Name})).Write(xml))
			} else {
				testkit.Must(0, w.Copy(part))
			}
		}
		testkit.Must(0, w.Close())
		readsOrRefuses(t, file.String())
	})
}
