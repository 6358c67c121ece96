"""Every way of touching a plot, in a real browser: by mouse, by finger and from the keyboard."""

import math
import re
from urllib.parse import parse_qs, unquote, urlencode, urlsplit

import pytest
from playwright.sync_api import expect

from support.dashboards import enter

# Records what the page asks of the kernel. A classroom on plain http has no randomUUID.
SPY = """delete Crypto.prototype.randomUUID;
    window.asked = [];
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (data) {
        asked.push(typeof data == 'string' ? data : new TextDecoder().decode(data));
        send.call(this, data);
    };"""
FUNCTION, INVERSE, ERROR, CONVERGENCE = range(4)


class Visitor:
    """A page, and places on its plots as shares of their width and height."""

    def __init__(self, page):
        self.page, self.readout = page, page.locator(".fssi-readout")
        self.summary = page.locator(".fssi-summary")

    def plot(self, k):
        return self.page.locator(".fssi-plot").nth(k)

    def at(self, k, across, down=0.6):
        box = self.plot(k).bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def handle(self, k, name):
        return self.plot(k).get_by_role("slider", name=name)

    def middle(self, element):
        expect(self.page.locator(".fssi-moving")).to_have_count(0)
        box = element.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def svg(self, k):
        return unquote(self.plot(k).locator("img").get_attribute("src"))

    def numbers(self):
        names, values = (self.readout.locator(part).all_inner_texts() for part in ("span", "b"))
        firsts = (float(value.split()[0].replace(",", "")) for value in values)
        return dict(zip(map(str.strip, names), firsts, strict=True))

    def link(self, key, low=-math.inf, high=math.inf):
        """The numbers under this key of the address, once the first lies between two limits."""
        self.page.wait_for_url(lambda url: low < (read(url, key) or [math.nan])[0] < high)
        return read(self.page.url, key)

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=6)
        self.page.mouse.up()

    def swipe(self, *fingers):
        """Move each finger from its first place to its second, all at once."""
        screen = self.page.context.new_cdp_session(self.page)
        for step in range(7):
            points = [
                {"id": k, "x": x + (u - x) * step / 6, "y": y + (v - y) * step / 6}
                for k, ((x, y), (u, v)) in enumerate(fingers)
            ]
            kind = "touchMove" if step else "touchStart"
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def read(url, key):
    values = parse_qs(urlsplit(url).query).get(key)
    return values and [math.pi if part == "pi" else float(part) for part in values[0].split(",")]


@pytest.fixture
def visit(browser, dashboard_url):
    """Opens a link. A script error or a request to another host fails the test."""
    faults, pages = [], []

    def open_link(query="", width=1366, height=768, **options):
        page = browser.new_page(viewport={"width": width, "height": height}, **options)
        pages.append(page)
        page.set_default_timeout(60_000)
        own = (dashboard_url, "data:", "blob:")
        page.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
        page.on("pageerror", lambda error: faults.append(error.message))
        page.add_init_script(SPY)
        page.goto(dashboard_url + query)
        page.locator(".fssi-figure:visible").first.wait_for()
        return Visitor(page)

    yield open_link
    for page in pages:
        page.goto("about:blank")
        page.close()
    assert faults == []


def test_by_mouse(visit):
    ui = visit()
    page = ui.page
    page.locator(".fssi-reading mjx-container").wait_for()

    asked = page.evaluate("asked")
    for k in (FUNCTION, INVERSE, ERROR):
        page.mouse.move(*ui.at(k, 0.62, 0.8))
        said = ui.numbers()
        assert said["y"] == pytest.approx(said["x"] - 0.8 * math.sin(said["x"]), abs=1e-3)
        assert abs(said["S(y)"] - said["x"]) == pytest.approx(said["error"], abs=6e-5)
        assert said["interval"] == math.ceil(said["x"] / math.pi * 10)
        expect(page.locator(".fssi-pointed")).to_have_count(3)
    key, before = ui.plot(ERROR).get_by_role("button", name="true error"), ui.svg(ERROR)
    key.click()
    assert ui.svg(ERROR).count("#e69f00") == 1 < before.count("#e69f00")  # only the legend's
    key.click()
    assert ui.svg(ERROR) == before and page.evaluate("asked") == asked
    expect(ui.readout).to_have_count(0)

    x, y = ui.middle(ui.handle(FUNCTION, "solution"))
    ui.drag((x, y), (x + 60, y - 50))
    [higher] = ui.link("y", 1.6, 2.5)
    x, y = ui.middle(ui.handle(INVERSE, "solution"))
    ui.drag((x, y), (x - 100, y))
    assert ui.link("y", higher - 1.1, higher - 0.7)

    ticks = re.findall(">([^<]+)</text>", ui.svg(FUNCTION))
    x, y = ui.middle(ui.handle(FUNCTION, "domain's end"))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 150, y, steps=20)
    assert ui.link("b", 1.5, 1.9)
    assert re.findall(">([^<]+)</text>", ui.svg(FUNCTION))[-len(ticks) + 4 :] == ticks[4:]
    page.mouse.up()
    expect(ui.plot(FUNCTION).locator("img")).not_to_have_attribute("src", re.compile("%3E3.5%3C"))

    page.mouse.move(*ui.at(CONVERGENCE, 0.6))
    n = int(ui.numbers()["n"])
    page.mouse.click(*ui.at(CONVERGENCE, 0.6))
    expect(ui.summary).to_contain_text(f"n = {n},")
    assert 100 < n < 300

    ui.drag(ui.at(ERROR, 0.3), ui.at(ERROR, 0.4))
    left, right = ui.link("zoom.error")
    page.reload()
    back = page.get_by_role("button", name="Show all")
    expect(back).to_have_count(1)
    page.mouse.move(*ui.at(ERROR, 0.55))
    assert left < ui.numbers()["y"] < right < left + 0.2
    back.click()
    expect(page).not_to_have_url(re.compile("zoom"))
    ui.drag(ui.at(INVERSE, 0.3, 0.3), ui.at(INVERSE, 0.6, 0.7))
    assert len(ui.link("zoom.inverse")) == 4
    enter(page, ".fssi-formula input", "x^3 + x")
    expect(back).to_have_count(0)


def test_a_fast_drag_leaves_no_backlog_and_can_leave_a_refusal(visit):
    ui = visit("?f=sin+x&a=0&b=3&n=10000")
    expect(ui.page.locator(".fssi-figure.fssi-stale")).to_have_count(3)
    grip = ui.handle(FUNCTION, "domain's end")
    ui.page.mouse.move(*ui.middle(grip))
    ui.page.mouse.down()
    grip.evaluate("""grip => {
        const {x, y} = grip.getBoundingClientRect();
        for (let k = 0; k < 200; k++)
            grip.dispatchEvent(new PointerEvent('pointermove', {clientX: x - k, clientY: y}));
    }""")
    ui.page.mouse.up()
    expect(ui.page.locator(".fssi-stale")).to_have_count(0)
    assert ui.link("b", 0.5, math.pi / 2)
    assert sum('"drag"' in sent for sent in ui.page.evaluate("asked")) == 2  # the first and last


def test_by_finger_on_a_phone(visit):
    ui = visit(width=390, height=844, has_touch=True, is_mobile=True)
    page = ui.page
    expect(ui.plot(FUNCTION)).to_be_in_viewport(ratio=1)
    expect(page.locator(".fssi-n")).to_be_in_viewport(ratio=1)

    page.touchscreen.tap(*ui.at(FUNCTION, 0.4, 0.3))
    first = ui.numbers()["x"]
    ui.swipe((ui.at(FUNCTION, 0.4, 0.3), ui.at(FUNCTION, 0.7, 0.3)))
    assert ui.numbers()["x"] > first + 1

    x, y = ui.middle(ui.handle(FUNCTION, "solution"))
    ui.swipe(((x, y), (x + 40, y - 60)))
    assert ui.link("y", 1.5, 2.5)
    x, y = ui.middle(ui.handle(FUNCTION, "domain's start"))
    ui.swipe(((x, y), (x + 40, y)))
    assert ui.link("a", 0.3, 0.8)

    page.get_by_role("radio", name="Error", exact=True).tap()
    expect(ui.plot(ERROR)).to_be_in_viewport(ratio=1)
    expect(ui.plot(FUNCTION)).to_be_hidden()
    ui.swipe((ui.at(ERROR, 0.5), ui.at(ERROR, 0.3)), (ui.at(ERROR, 0.6), ui.at(ERROR, 0.8)))
    left, right = ui.link("zoom.error")
    assert right - left == pytest.approx(3.5 / 5, rel=0.15)
    assert page.evaluate("visualViewport.scale") == 1
    page.get_by_role("button", name="Show all").tap()
    expect(page).not_to_have_url(re.compile("zoom"))

    page.get_by_role("radio", name="Error by n").tap()
    page.touchscreen.tap(*ui.at(CONVERGENCE, 0.77))
    assert ui.link("n", 500, 2000)

    top = ui.at(CONVERGENCE, 0, 0)[1]
    ui.swipe((ui.at(CONVERGENCE, 0.5, 0.8), ui.at(CONVERGENCE, 0.5, 0.2)))
    assert ui.at(CONVERGENCE, 0, 0)[1] < top - 50  # the page has scrolled


def test_from_the_keyboard_with_reduced_motion(visit):
    ui = visit(height=500, reduced_motion="reduce")
    page, error = ui.page, ui.plot(ERROR)
    error.press("ArrowRight")
    first = ui.numbers()["y"]
    error.press("ArrowRight")
    assert first < ui.numbers()["y"] < first + 0.3
    error.press("+")
    left, right = ui.link("zoom.error")
    assert right - left == pytest.approx(3.7 / 2, rel=0.05)
    error.press("Shift+ArrowLeft")
    assert ui.link("zoom.error", left - 0.5, left - 0.4)
    error.press("0")
    expect(page).not_to_have_url(re.compile("zoom"))

    ui.handle(FUNCTION, "solution").press("ArrowUp")
    assert ui.link("y", 1, 1.1)
    ui.handle(FUNCTION, "domain's end").press("Shift+ArrowLeft")
    assert ui.link("b", 2.6, 2.9)
    ui.handle(CONVERGENCE, "set n").press("ArrowRight")
    expect(ui.summary).to_contain_text("n = 11,")
    for key in ("ArrowRight", "Enter"):
        ui.plot(CONVERGENCE).press(key)
    expect(ui.summary).to_contain_text(f"n = {ui.numbers()['n']:.0f},")
    key = error.get_by_role("button", name="estimate")
    key.press("Enter")
    expect(key).to_have_attribute("aria-pressed", "false")

    ui.plot(FUNCTION).hover()
    top = ui.at(FUNCTION, 0, 0)[1]
    page.mouse.wheel(0, -200 if top < 190 else 200)
    page.wait_for_function(
        "top => document.querySelector('.fssi-plot').getBoundingClientRect().y != top", arg=top
    )


def test_a_step_changes_four_plots_and_their_images_then_show_the_same(visit):
    ui = visit()
    for n in (11, 12):  # the second step replaces only the parts that differ
        ui.page.get_by_role("slider", name="n", exact=True).press("ArrowRight")
        expect(ui.summary).to_contain_text(f"n = {n},")
        expect(ui.page.locator(".fssi-filming")).to_have_count(0)
    for k in range(4):
        expect(ui.plot(k).locator("img")).to_have_css("opacity", "1")
        film = ui.plot(k).locator(".fssi-film path")
        paths = film.evaluate_all("all => all.map(path => path.getAttribute('d'))")
        assert paths == re.findall(r'<path d="([^"]*)"', ui.svg(k)) != []


def test_the_end_of_a_drag_is_sent_before_anything_else_can_be_clicked(visit):
    ui = visit()
    sent = ui.handle(FUNCTION, "solution").evaluate("""ring => {
        asked.length = 0;
        for (const type of ['keydown', 'keydown', 'keydown', 'keyup'])
            ring.dispatchEvent(new KeyboardEvent(type, {key: 'ArrowUp'}));
        return asked.map(message => message.match(/"kind":"(\\w+)"/)[1]);
    }""")
    assert sent == ["drag", "drag", "release"]  # the third place has replaced the second
    assert ui.link("y", 1.03, 1.3)


def test_ctrl_and_a_click_start_no_zoom(visit):  # on a Mac they open the menu
    ui = visit()
    ui.page.keyboard.down("Control")
    ui.page.mouse.move(*ui.at(ERROR, 0.3))
    ui.page.mouse.down()
    ui.page.mouse.move(*ui.at(ERROR, 0.6), steps=3)
    expect(ui.readout).to_be_visible()
    assert ui.page.locator(".fssi-band").count() == 0


def test_a_columns_name_stays_text_in_the_picture(visit):
    name = "</text><a>&é温"
    ui = visit("?" + urlencode({"tab": "data", "table": f"t,{name}\n1,1\n2,4\n3,9\n4,16"}))
    picture = ui.page.locator(".fssi-data .fssi-figure").first
    words = picture.evaluate("""async image => {
        await image.decode();
        const svg = decodeURIComponent(image.src.slice(image.src.indexOf(',') + 1));
        return new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement.textContent;
    }""")
    assert name in words


def test_a_plot_whose_script_was_slow_to_load_still_follows_the_kernel(page, dashboard_url):
    late = []
    page.on("pageerror", lambda error: late.append(error.message))
    page.add_init_script("""{
        const timeout = AbortSignal.timeout.bind(AbortSignal);
        AbortSignal.timeout = () => timeout(0);
    }""")
    page.goto(dashboard_url)
    page.get_by_role("slider", name="n", exact=True).press("ArrowRight")
    expect(page.locator(".fssi-figure").first).to_have_attribute("alt", re.compile("12 knots"))
    assert "Failed to initialize" in late[0]


def test_a_zoomed_orbits_areas_neither_overlap_nor_leave_gaps(visit):
    ui = visit("?tab=orbit&zoom.orbit=0.4,0.85,-0.2,0.2")  # inside the ellipse, round the focus
    layers = ui.page.locator(".fssi-figure:visible").first.evaluate("""image => {
        const text = decodeURIComponent(image.src.slice(image.src.indexOf(',') + 1));
        const svg = new DOMParser().parseFromString(text, 'image/svg+xml');
        const areas = [...svg.querySelectorAll('path[fill]:not([stroke])')].slice(0, 2)
            .map(path => new Path2D(path.getAttribute('d')));
        const pen = document.createElement('canvas').getContext('2d');
        const [x, y] = [image.clientWidth / 2, image.clientHeight / 2];
        return Array.from({length: 90}, (_, k) => areas.filter(area =>
            pen.isPointInPath(area, x + 1.7 * k * Math.cos(k), y + 1.7 * k * Math.sin(k))).length);
    }""")
    assert set(layers) == {1}
