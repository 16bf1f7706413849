package parquetreader

import (
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/bgq/bgq/internal/text"
)

// fromInt returns the text of an integer, which is given both with and without a sign.
func (d *decoder) fromInt(value int64, unsigned uint64) string {
	switch logical := d.element.LogicalType.Value.(type) {
	case *format.IntType:
		if !logical.IsSigned {
			return strconv.FormatUint(unsigned, 10)
		}
	case *format.TimestampType:
		switch logical.Unit.Value.(type) {
		case *format.MilliSeconds:
			return fromTime(time.UnixMilli(value))
		case *format.MicroSeconds:
			return fromTime(time.UnixMicro(value))
		}
		return fromTime(time.Unix(0, value))
	}
	_, isDate := d.element.LogicalType.Value.(*format.DateType)
	if isDate || d.converted(deprecated.Date) {
		return fromTime(time.Unix(value*86400, 0))
	}
	if d.converted(deprecated.Uint32) || d.converted(deprecated.Uint64) {
		return strconv.FormatUint(unsigned, 10)
	}
	if scale, ok := d.decimal(); ok {
		return fromDecimal(big.NewInt(value), scale)
	}
	const longest = len("-9223372036854775808")
	if cap(d.digits)-len(d.digits) < longest {
		d.digits = make([]byte, 0, 4<<10)
	}
	start := len(d.digits)
	d.digits = strconv.AppendInt(d.digits, value, 10)
	return text.View(d.digits[start:])
}

// fromBytes returns the text of a string, a decimal or a UUID. Bytes that are not
// text come out in hexadecimal.
func (d *decoder) fromBytes(data string) string {
	scale, ok := d.decimal()
	if ok && len(data) > 0 && len(data) <= 64 {
		value := new(big.Int).SetBytes([]byte(data))
		if data[0] >= 0x80 {
			value.Sub(value, new(big.Int).Lsh(big.NewInt(1), uint(8*len(data))))
		}
		return fromDecimal(value, scale)
	}
	_, isUUID := d.element.LogicalType.Value.(*format.UUIDType)
	if isUUID && len(data) == 16 {
		return fmt.Sprintf("%x-%x-%x-%x-%x", data[:4], data[4:6], data[6:8], data[8:10], data[10:])
	}
	_, isString := d.element.LogicalType.Value.(*format.StringType)
	if !isString && !d.converted(deprecated.UTF8) && (d.element.Type.V == format.FixedLenByteArray || !utf8.ValidString(data)) {
		return hex.EncodeToString([]byte(data))
	}
	return strings.TrimSpace(data)
}

func (d *decoder) converted(to deprecated.ConvertedType) bool {
	return d.element.ConvertedType.Valid && d.element.ConvertedType.V == to
}

func (d *decoder) decimal() (scale int32, ok bool) {
	if logical, ok := d.element.LogicalType.Value.(*format.DecimalType); ok {
		return logical.Scale, true
	}
	return d.element.Scale.V, d.converted(deprecated.Decimal)
}

func fromDecimal(value *big.Int, scale int32) string {
	scale = min(max(scale, 0), 128)
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return new(big.Rat).SetFrac(value, unit).FloatString(int(scale))
}

// fromFloat gives "" for a NaN, which is how pandas marks a missing id.
func fromFloat(value float64, bits int) string {
	if math.IsNaN(value) {
		return ""
	}
	return strconv.FormatFloat(value, 'f', -1, bits)
}

// fromInt96 returns the time that Spark and Impala store as nanoseconds of a Julian day.
func fromInt96(value deprecated.Int96) string {
	const unixEpoch = 2440588
	return fromTime(time.Unix((int64(value[2])-unixEpoch)*86400, value.Int64()))
}

func fromTime(t time.Time) string {
	return strings.TrimSuffix(t.UTC().Format("2006-01-02 15:04:05.999999999"), " 00:00:00")
}
