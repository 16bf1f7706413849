package report

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// startChromium returns the context of a browser, or skips the test.
func startChromium(t *testing.T) context.Context {
	path := os.Getenv("BGQ_CHROMIUM")
	for _, name := range []string{"chromium", "chromium-browser"} {
		found, _ := exec.LookPath(name)
		path = cmp.Or(path, found)
	}
	if path == "" {
		t.Skip("this needs Chromium: put chromium on the PATH, or its path in BGQ_CHROMIUM")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WSURLReadTimeout(time.Minute))
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	check(t, chromedp.Do(ctx))
	return ctx
}

// A tab shows one page.
type tab struct {
	t   *testing.T
	ctx context.Context
}

// openTab shows a page. By the end of the test, it must have asked for nothing but itself.
func openTab(browser context.Context, t *testing.T, page string) tab {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = fmt.Fprint(w, page) }))
	t.Cleanup(server.Close)
	ctx, cancel := chromedp.NewContext(browser)
	t.Cleanup(cancel)
	var mutex sync.Mutex
	var requests []string
	check(t, chromedp.Listen(ctx, func(event any) {
		if sent, ok := event.(*network.EventRequestWillBeSent); ok && !strings.HasPrefix(sent.Request.URL, "data:") {
			mutex.Lock()
			defer mutex.Unlock()
			requests = append(requests, sent.Request.URL)
		}
	}))
	t.Cleanup(func() {
		mutex.Lock()
		defer mutex.Unlock()
		if !slices.Equal(requests, []string{server.URL + "/"}) {
			t.Errorf("the page asked for %q", requests)
		}
	})
	b := tab{t, ctx}
	b.do(chromedp.EmulateViewport(1100, 1400), chromedp.Navigate(server.URL))
	return b
}

func (b tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	check(b.t, chromedp.Do(b.ctx, actions...))
}

func evaluate[T any](b tab, expression string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	check(b.t, err)
	return value
}

func (b tab) emulate(media, scheme string) {
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Media: media, Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
	check(b.t, err)
}

// saveScreenshot leaves a picture for go test -artifacts to keep.
func (b tab) saveScreenshot(name string) {
	picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
	check(b.t, err)
	check(b.t, os.WriteFile(filepath.Join(b.t.ArtifactDir(), name+".png"), picture, 0o600))
}

// centreOfBin scrolls to a bin of the metamorphosis of the left side. It avoids
// scrollIntoView, which in some versions of Chromium also moves where Tab starts.
func (b tab) centreOfBin(bin int) (x, y float64) {
	at := evaluate[[]float64](b, fmt.Sprintf(`{
		const bin = document.querySelectorAll("figure")[2].querySelectorAll(".bin")[%d];
		scrollBy(0, bin.getBoundingClientRect().y - innerHeight / 3);
		const box = bin.getBoundingClientRect();
		[box.x + box.width / 2, box.y + box.height / 2] }`, bin))
	return at[0], at[1]
}

// expectValues waits until the page shows the values of a bin, and no others.
func (b tab) expectValues(want string) {
	b.t.Helper()
	const shown = `[...document.querySelectorAll(".values")].filter(v => v.checkVisibility())
		.map(v => v.innerText).join(" ").replace(/\s+/g, " ").trim()`
	if _, err := chromedp.Run(b.ctx, chromedp.Poll[bool](fmt.Sprintf("%s == %q", shown, want))); err != nil {
		b.t.Errorf("the page shows %q, want %q: %v", evaluate[string](b, shown), want, err)
	}
}

func (b tab) expectNoOverflow() {
	b.t.Helper()
	for _, width := range []int64{1100, 900, 740, 320} {
		b.do(chromedp.EmulateViewport(width, 700))
		over := evaluate[int](b, `document.documentElement.scrollWidth - document.documentElement.clientWidth`)
		if over > 0 {
			b.t.Errorf("at a width of %d the page is %d too wide", width, over)
		}
	}
	b.saveScreenshot("phone")
}

func TestInChromium(t *testing.T) {
	if testing.Short() {
		t.Skip("starting a browser is slow")
	}
	browser := startChromium(t)
	pair := render(t, pageOf(t, map[string]*store.Graph{"first": blocks(2, 4), "second": blocks(3)}))

	t.Run("values show to a mouse and a keyboard", func(t *testing.T) {
		b := openTab(browser, t, pair)
		b.expectValues("")
		x, y := b.centreOfBin(2)
		b.do(chromedp.MouseEvent("mouseMoved", x, y))
		b.expectValues("Degrees 4 to 7 first 0.250 second 0")
		b.do(chromedp.MouseEvent("mouseMoved", 1, 1), chromedp.KeyEvent("\t\t"))
		b.expectValues("Degrees 2 to 3 first 1 second 1.50")
		b.saveScreenshot("desktop")
	})
	t.Run("values show to a finger", func(t *testing.T) {
		b := openTab(browser, t, pair)
		b.do(chromedp.EmulateViewport(360, 700, chromedp.EmulateMobile, chromedp.EmulateTouch))
		b.do(chromedp.TapXY(b.centreOfBin(1)), chromedp.WaitVisible(chromedp.CSS(".bin:focus .values")))
		b.expectValues("Degrees 2 to 3 first 0.500 second 0.500")
	})
	t.Run("the first curve is light in the dark and dark on paper", func(t *testing.T) {
		b := openTab(browser, t, pair)
		for media, wantLight := range map[string]bool{"screen": true, "print": false} {
			b.emulate(media, "dark")
			light := evaluate[[]bool](b, `[getComputedStyle(document.querySelector("figcaption")).color, getComputedStyle(document.body).backgroundColor]
				.map(color => color.match(/\d+/)[0] > 128)`)
			if light[0] != wantLight || light[1] == wantLight || evaluate[string](b, `getComputedStyle(document.querySelector("polyline")).stroke`) !=
				evaluate[string](b, `getComputedStyle(document.body).color`) {
				t.Errorf("on %s, ink and paper are light: %v, or the curve is not in ink", media, light)
			}
		}
	})
	t.Run("matrices stand side by side, and on a phone one above the other", func(t *testing.T) {
		b := openTab(browser, t, pair)
		for width, wantLevel := range map[int64]bool{1100: true, 360: false} {
			b.do(chromedp.EmulateViewport(width, 700))
			tops := evaluate[[]float64](b, `[...document.querySelectorAll(".matrix")].map(m => m.getBoundingClientRect().y)`)
			if len(tops) != 2 || (tops[0] == tops[1]) != wantLevel {
				t.Errorf("at a width of %d the matrices start at %v", width, tops)
			}
		}
	})
	t.Run("an empty graph says so", func(t *testing.T) {
		b := openTab(browser, t, render(t, pageOf(t, map[string]*store.Graph{"void": blocks(), "zero": blocks()})))
		text := evaluate[string](b, "document.body.innerText")
		if !strings.Contains(text, "void has no edges") ||
			strings.Count(text, "No edges") != 4 || strings.Contains(text, "NaN") {
			t.Errorf("the page says %s", text)
		}
		b.expectNoOverflow()
	})
	t.Run("hostile names stay text and fit a phone", func(t *testing.T) {
		const markup = `"></title><img src=/x onerror=ran=1><script>ran=1</script>`
		long := strings.Repeat("W", 250)
		labels, err := store.NewLabels("<img src=/side>"+long, []string{markup, long, "\u202e{{.}}"})
		check(t, err)
		g, err := store.NewGraph(labels, labels, slices.Collect(storetest.Complete(3, 3).Edges()))
		check(t, err)
		page := pageOf(t, map[string]*store.Graph{markup: g, long: g})
		page.Graphs[0].Info.Origin = markup
		page.Graphs[1].Summary.Caterpillars, page.Graphs[1].Summary.Butterflies = 1e15, 1e14
		// The escaping must hold without the policy's help.
		b := openTab(browser, t, strings.Replace(render(t, page), "Content-Security-Policy", "", 1))
		if evaluate[bool](b, `"ran" in window || document.querySelector("img, script") != null`) {
			t.Error("a name became markup")
		}
		text := evaluate[string](b, `document.querySelector(".cohesive").innerText`)
		if !strings.Contains(text, markup) || !strings.Contains(text, `\u202e{{.}}`) {
			t.Errorf("the labels show as %s", text)
		}
		b.expectNoOverflow()
	})
	t.Run("the policy lets no script run", func(t *testing.T) {
		if evaluate[bool](openTab(browser, t, pair+"<script>ran=1</script>"), `"ran" in window`) {
			t.Error("a script ran")
		}
	})
}
