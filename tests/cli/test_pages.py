"""The pages of --report, as headless Chromium draws them with no network."""

import base64
import io
import re
import shutil

import numpy as np
import pytest
from PIL import Image
from selenium import webdriver


@pytest.fixture(scope="module")
def browser():
    driver = shutil.which("chromedriver")
    assert driver, "chromedriver is not installed"
    options = webdriver.ChromeOptions()
    for flag in [
        "--headless",
        "--no-sandbox",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--window-size=1240,3000",
    ]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(
        service=webdriver.chrome.service.Service(driver), options=options
    ) as chromium:
        yield chromium


class Figure:
    def __init__(self, element):
        self.element = element

    def all(self, selector):
        return self.element.find_elements("css selector", f":scope > svg > {selector}")

    def legend(self):
        return [entry.text.strip() for entry in self.element.find_elements("css selector", "span")]

    def curves(self):
        """The points of each path, in the units of the marks on the two linear axes."""
        paths = [
            np.array(re.findall(r"[ML](\S+) ([\d.]+)", path.get_attribute("d")), float)
            for path in self.all("path")
        ]
        fits = []
        for axis, anchor, shift in [("x", "middle", 0), ("y", "end", 4)]:
            marks = self.all(f"text[text-anchor={anchor}]:not(.label)")
            places = [float(mark.get_attribute(axis)) - shift for mark in marks]
            fits.append(np.polyfit(places, [float(mark.text) for mark in marks], 1))
        return [np.transpose([np.polyval(fits[k], path[:, k]) for k in (0, 1)]) for path in paths]


def pixels(element):
    return np.asarray(Image.open(io.BytesIO(element.screenshot_as_png)).convert("RGB"), float)


def open_page(browser, command, *arguments):
    """The figures by title, once it is seen that each is drawn and labelled."""
    done = command(*arguments, "--report", "page.html", code=None)
    assert done.returncode in (0, 3), done.stderr
    page = command.folder / "page.html"
    assert page.stat().st_size < 1e6
    browser.get(page.as_uri())
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert browser.find_elements("css selector", "script, img, a, b, i") == []
    assert browser.execute_script("return document.body.scrollWidth <= innerWidth")
    figures = {}
    for element in browser.find_elements("tag name", "figure"):
        figure = figures[element.find_element("tag name", "figcaption").text] = Figure(element)
        assert [bool(label.text) for label in figure.all("text.label")] == [True, True]
        drawing = pixels(element.find_element("tag name", "svg"))
        assert figure.all("image") or np.ptp(drawing, axis=2).max() > 60  # Some colour.
    return figures


def test_cosspike(browser, sparsop):
    figures = open_page(browser, sparsop, "solve", "cosspike")
    assert list(figures) == [
        "Observed, b",
        "Recovered",
        "Error, recovered - true",
        "Coefficients, x",
        "Gap against products",
        "Pareto curve",
    ]
    assert browser.find_element("css selector", "dd.good").text == "optimal"
    made = sparsop.export("cosspike")
    [observed] = figures["Observed, b"].curves()
    np.testing.assert_allclose(observed[:, 1], made.b, atol=0.02)

    assert figures["Pareto curve"].legend() == ["Newton steps", "curve", "sigma", "result"]
    steps, curve, _ = figures["Pareto curve"].curves()
    size = np.linalg.norm(made.b)
    first_step = size**2 / np.abs(sparsop.apply(made.b, "cosspike", "--adjoint")).max()
    np.testing.assert_allclose(steps[:2], [[0, size], [first_step, 0]], atol=0.2)
    np.testing.assert_allclose(curve[[0, -1]], [[0, size], [np.abs(made.x0).sum(), 0]], atol=0.2)


@pytest.mark.parametrize(("name", "shape"), [("phantom2", (256, 256)), ("seismic", (256, 250))])
def test_pictures(browser, sparsop, name, shape):
    figures = open_page(
        browser, sparsop, "solve", name, "--max-products", 100, "--signal-out", "s.npy"
    )
    observed, recovered, error = (
        pixels(figure.all("image")[0])[..., 0] for figure in list(figures.values())[:3]
    )
    signal, truth = (
        v.reshape(shape, order="F") for v in (sparsop.load("s"), sparsop.export(name).signal)
    )
    level = np.abs if name == "phantom2" else np.real
    for drawn, values, least in [
        (recovered, signal, 0.9),
        (error, signal - truth, 0.9),
        (observed, truth, 0.7),
    ]:
        assert (
            np.corrcoef(drawn[2:-2, 2:248].ravel(), level(values)[2:-2, 2:248].ravel())[0, 1]
            > least
        )
    warnings = [warning.text for warning in browser.find_elements("class name", "warning")]
    assert any("stand-in" in warning for warning in warnings) == (name == "seismic")
    assert warnings[-1].startswith("Not proved optimal")


def shown(figure):
    """The levels from 0 to 1 at the centre of each pixel, as the browser drew them."""
    image = figure.all("image")[0]
    stored = base64.b64decode(image.get_attribute("href").partition(",")[2])
    drawn = pixels(image) / 255
    centres = [
        ((np.arange(count) + 0.5) * length / count).astype(int)
        for count, length in zip(
            Image.open(io.BytesIO(stored)).size[::-1], drawn.shape, strict=False
        )
    ]
    return drawn[np.ix_(*centres)]


def assert_shows(figure, levels):
    np.testing.assert_allclose(shown(figure), np.atleast_3d(levels) * np.ones(3), atol=1 / 255)


def restoration(browser, sparsop, shape, *options):
    """The figures, b and x of a TV denoising, whose values fill the range from 0 to 1."""
    b = np.random.default_rng(1).random(shape)
    sparsop.save(b=b)
    words = "solve --b b.npy --norm tv --lambda 0.03 --out x.npy".split()
    return open_page(browser, sparsop, *words, *options), b, sparsop.load("x")


def test_colour(browser, sparsop):
    figures, b, x = restoration(browser, sparsop, (10, 14, 3), "--colour")
    assert_shows(figures["Observed, b"], b)
    assert_shows(figures["Recovered"], x)
    assert_shows(figures["Error of the fit, b - Ax"], 0.5 + 0.5 * (b - x) / abs(b - x).max())


def test_the_central_slices_of_a_volume(browser, sparsop):
    figures, b, x = restoration(browser, sparsop, (6, 9, 12))
    for title, values in [("Observed, b", b), ("Recovered", x)]:
        assert_shows(figures[f"{title} [3, :, :]"], values[3])
        assert_shows(figures[f"{title} [:, 4, :]"], values[:, 4])
        assert_shows(figures[f"{title} [:, :, 6]"], values[:, :, 6])
    labels = figures["Recovered [:, 4, :]"].all("text.label")
    assert [label.text for label in labels] == ["axis 2", "axis 0"]


def test_other_channels_and_more_axes(browser, sparsop):
    figures, _, x = restoration(
        browser, sparsop, (3, 5, 2, 6, 7), "--norm-option", "channel_axis=0"
    )
    assert_shows(figures["Recovered [:, :, 1, 3, :]"], x[:, :, 1, 3].transpose(1, 2, 0))
    figures, _, x = restoration(browser, sparsop, (6, 7, 2), "--colour")
    assert_shows(figures["Recovered, channel 1"], x[..., 1])


def test_a_large_colour_picture_keeps_a_lone_pixel(browser, sparsop):
    b = np.zeros((1100, 4, 3))
    b[701, 2] = [1, 0.2, 0.6]
    sparsop.save(b=b)
    figures = open_page(browser, sparsop, "lstsq", "--b", "b.npy", "--colour")
    assert "Backward error against products" in figures
    source = figures["Recovered"].all("image")[0].get_attribute("href").partition(",")[2]
    kept = np.asarray(Image.open(io.BytesIO(base64.b64decode(source))))
    np.testing.assert_array_equal(kept[kept.any(axis=2)], [[255, 51, 153]])


def test_a_long_signal_keeps_its_spikes(browser, sparsop):
    b = np.random.default_rng(0).uniform(-0.1, 0.1, 1_000_000)
    b[[123_457, 123_458, 900_001]] = [5, -3, 1]
    sparsop.save(b=b)
    figures = open_page(
        browser, sparsop, "solve", "--op", "opEye(1000000)", "--b", "b.npy", "--lambda", 0.5
    )
    [points] = figures["Observed, b"].curves()
    assert len(points) < 5000
    spikes = points[np.abs(points[:, 1]) > 0.2]
    np.testing.assert_allclose(spikes, [[123_457, 5], [123_458, -3], [900_001, 1]], rtol=0.01)
    assert "Error of the fit, b - Ax" in figures


def test_pareto(browser, sparsop):
    figures = open_page(browser, sparsop, "pareto", "cosspike", "--points", 7, "--out", "curve.npy")
    assert "Newton steps" in figures["Pareto curve"].legend()
    np.testing.assert_allclose(
        figures["Pareto curve"].curves()[1], sparsop.load("curve")[:, :2], atol=0.2
    )
    assert len(browser.find_elements("tag name", "tr")) == 8


def test_performance_profiles(browser, sparsop):
    problems = ["jitter", "cosspike", "zsinspike", "dcthdr"]
    options = ["--solvers", "spgl1,fista,homotopy", "--max-products", 10_000]
    figures = open_page(browser, sparsop, "bench", *problems, *options)
    assert list(figures) == ["Profile of products", "Profile of seconds", *problems]
    profile = figures["Profile of products"]
    assert profile.legend() == ["spgl1", "fista", "homotopy"]
    # Homotopy takes no complex data.
    np.testing.assert_allclose(
        [curve[-1, 1] for curve in profile.curves()], [1, 1, 0.75], atol=0.01
    )
    assert sum(curve[:, 0].size for curve in profile.curves()) > 9


def test_names_stay_text(browser, host):
    name, solver = "<img src=x onerror=alert(1)>", '=1+"<b>"'
    open_page(browser, host, "solve", name, "--solver", solver, "--lambda", 1)
    text = browser.find_element("tag name", "body").text
    assert browser.title.startswith(f"sparsop: {name}")
    for words in [name, solver, "<script>", "Author &amp; Co"]:
        assert words in text
    figures = open_page(browser, host, "bench", name, "--solvers", f"{solver},thrower")
    assert figures[name].legend() == [solver]
    assert "<i>three</i>" in browser.find_element("tag name", "body").text


@pytest.mark.parametrize(
    "arguments",
    [
        "cosspike --sigma 1000",
        "cosspike --max-products 0",
        "mmv1a --precision single",
        "nucnorm01",
        "zsinspike --tau 1e-9",
        "phantom2 --set n=32 --norm tv --tol 0.01",
        "srcsep3 --max-products 9",
    ],
)
def test_odd_runs_still_give_a_page(browser, sparsop, arguments):
    sparsop("solve", *arguments.split(), "--report", "page.html", code=None)
    browser.get((sparsop.folder / "page.html").as_uri())
    assert browser.get_log("browser") == []
    assert len(browser.find_elements("tag name", "figure")) >= 5
    assert not re.search(
        r'[ "ML](-?nan|-?inf)[ "]', "".join(re.findall("<svg.*?</svg>", browser.page_source, re.S))
    )
