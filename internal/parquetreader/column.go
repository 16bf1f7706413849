package parquetreader

import (
	"bufio"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go/format"
)

// A field is what the schema says of a column of scalars or of lists of them.
type field struct {
	element format.SchemaElement
	name    string
	leaf    int
	// presentLevel is the definition level of a value that is not null.
	presentLevel byte
	repeated     bool
}

// A column reads the values of a field, a page at a time.
type column struct {
	*field
	rows *Rows

	// pages reads this row group, which may be ahead of the rows, and has that many places left.
	pages  *bufio.Reader
	group  int
	unread int64
	// ahead has the pages that are read and not yet needed, and newDictionary is the
	// last among them that is a dictionary of this row group.
	ahead         []*earlyPage
	newDictionary *earlyPage

	dictionary []string
	pageValues // what remains of the page

	// These serve lists.
	valuesLeft int64 // in the row group
	list       []byte
}

func (c *column) chunk(group int) *format.ColumnMetaData {
	return &c.rows.groups[group].Columns[c.leaf].MetaData
}

// start goes to the first row of a group.
func (c *column) start(group int) {
	c.dictionary, c.values = nil, nil
	c.valuesLeft = c.chunk(group).NumValues
	if c.group < group {
		c.seek(group)
	}
}

// seek goes to the first page of a group.
func (c *column) seek(group int) {
	at, first := c.chunk(group).DataPageOffset, c.chunk(group).DictionaryPageOffset
	if first > 0 && (first < at || at == 0) {
		at = first
	}
	c.group, c.unread, c.newDictionary = group, c.rows.groups[group].NumRows, nil
	// Old writers understate the size of a chunk, so only the file's end limits it.
	c.pages.Reset(io.NewSectionReader(c.rows.file, at, c.rows.file.Size()-at))
}

func (c *column) next() (string, error) {
	if c.repeated {
		return c.nextList()
	}
	if err := c.fill(); err != nil {
		return "", err
	}
	value := c.values[0]
	c.values = c.values[1:]
	return value, nil
}

// fill decodes pages until a value is waiting.
func (c *column) fill() error {
	for len(c.values) == 0 {
		p, decoded, err := c.nextPage()
		switch {
		case err != nil:
			return err
		case p.header.Type == format.DictionaryPage:
			c.dictionary = decoded.values
		default:
			c.pageValues = decoded
		}
	}
	return nil
}

func (c *column) nextPage() (*page, pageValues, error) {
	d := decoder{field: c.field, dictionary: c.dictionary, allow: c.rows.checkPage}
	if len(c.ahead) == 0 {
		p := c.readPage()
		decoded, err := d.decodePage(p)
		return p, decoded, err
	}
	early := c.ahead[0]
	c.ahead = slices.Delete(c.ahead, 0, 1)
	if early == c.newDictionary {
		c.newDictionary = nil
	}
	decoded, err := early.finish(d)
	return early.page, decoded, err
}

func (c *column) readPage() (p *page) {
	const maxHeader = 16 << 20
	p = &page{codec: c.chunk(c.group).Codec}
	defer recoverDamage(&p.err)
	p.header, p.err = readMetadata[format.PageHeader](c.pages, maxHeader)
	if p.err != nil {
		return p
	}
	if p.header.CompressedPageSize < 0 || int64(p.header.CompressedPageSize) > c.rows.file.Size() {
		p.err = errOutside
		return p
	}
	p.data = make([]byte, p.header.CompressedPageSize)
	if _, err := io.ReadFull(c.pages, p.data); err != nil {
		p.err = damaged("a page cannot be read: %v", err)
	}
	c.unread -= int64(p.places())
	return p
}
