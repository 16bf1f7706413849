package figure

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"strconv"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/draw"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A pdfCanvas draws straight lines, images, and text in the figure's font. It stands in for
// gonum's vgpdf, which garbles all text beyond ASCII and embeds fonts whole.
//
// fpdf measures y downwards from the top of the page.
type pdfCanvas struct {
	doc           *fpdf.Fpdf
	width, height vg.Length
	imageWidth    int // of the last image, in pixels
	alpha         uint8
}

func newPDFCanvas(width, height vg.Length) *pdfCanvas {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	// Fixed dates and a fixed order make the file reproducible.
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCatalogSort(true)
	// fpdf writes to the bytes as it takes its subset.
	doc.AddUTF8FontFromBytes("LiberationSans", "", bytes.Clone(liberationsansregular.TTF))
	doc.SetFont("LiberationSans", "", labelSize)
	doc.AddPage()
	return &pdfCanvas{doc: doc, width: width, height: height, alpha: 0xff}
}

func (c *pdfCanvas) place(p vg.Point) (x, y float64) { return p.X.Points(), (c.height - p.Y).Points() }

func (c *pdfCanvas) Size() (width, height vg.Length) { return c.width, c.height }
func (c *pdfCanvas) SetLineWidth(width vg.Length)    { c.doc.SetLineWidth(width.Points()) }
func (c *pdfCanvas) Push()                           { c.doc.TransformBegin() }
func (c *pdfCanvas) Pop()                            { c.doc.TransformEnd() }
func (c *pdfCanvas) Translate(by vg.Point)           { c.doc.TransformTranslate(by.X.Points(), -by.Y.Points()) }
func (c *pdfCanvas) Scale(x, y float64)              { c.doc.TransformScale(100*x, 100*y, 0, c.height.Points()) }
func (c *pdfCanvas) Stroke(path vg.Path)             { c.paint(path, "D") }
func (c *pdfCanvas) Fill(path vg.Path)               { c.paint(path, "F") }

func (c *pdfCanvas) Rotate(radians float64) {
	c.doc.TransformRotate(radians*180/math.Pi, 0, c.height.Points())
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dashes := make([]float64, len(pattern))
	for i, dash := range pattern {
		dashes[i] = dash.Points()
	}
	c.doc.SetDashPattern(dashes, offset.Points())
}

func (c *pdfCanvas) SetColor(ink color.Color) {
	rgba := color.NRGBAModel.Convert(ink).(color.NRGBA)
	for _, set := range []func(r, g, b int){c.doc.SetDrawColor, c.doc.SetFillColor, c.doc.SetTextColor} {
		set(int(rgba.R), int(rgba.G), int(rgba.B))
	}
	if rgba.A != c.alpha {
		c.alpha = rgba.A
		c.doc.SetAlpha(float64(c.alpha)/0xff, "Normal")
	}
}

func (c *pdfCanvas) paint(path vg.Path, style string) {
	for _, step := range path {
		switch step.Type {
		case vg.MoveComp:
			c.doc.MoveTo(c.place(step.Pos))
		case vg.LineComp:
			c.doc.LineTo(c.place(step.Pos))
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.doc.SetErrorf("a figure in PDF cannot hold curved lines")
		}
	}
	c.doc.DrawPath(style)
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.doc.SetFontSize(face.Font.Size.Points())
	x, y := c.place(at)
	c.doc.Text(x, y, text)
}

func (c *pdfCanvas) DrawImage(area vg.Rectangle, picture image.Image) {
	// fpdf orders images by width, and by chance if that is equal. So each is made wider than the last.
	c.imageWidth = max(c.imageWidth+1, picture.Bounds().Dx())
	if c.imageWidth > picture.Bounds().Dx() {
		wider := image.NewRGBA(image.Rect(0, 0, c.imageWidth, picture.Bounds().Dy()))
		draw.NearestNeighbor.Scale(wider, wider.Rect, picture, picture.Bounds(), draw.Src, nil)
		picture = wider
	}
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		c.doc.SetError(err)
		return
	}
	name, options := strconv.Itoa(c.imageWidth), fpdf.ImageOptions{ImageType: "PNG"}
	c.doc.RegisterImageOptionsReader(name, options, &file)
	x, y := c.place(vg.Point{X: area.Min.X, Y: area.Max.Y})
	c.doc.ImageOptions(name, x, y, area.Size().X.Points(), area.Size().Y.Points(), false, options, 0, "")
}

func (c *pdfCanvas) WriteTo(w io.Writer) (int64, error) {
	var file bytes.Buffer
	if err := c.doc.Output(&file); err != nil {
		return 0, err
	}
	return file.WriteTo(w)
}
