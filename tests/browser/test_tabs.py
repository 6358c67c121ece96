"""The Orbit, Race and Your data tabs in a real browser."""

import re

from playwright.sync_api import expect

# What a screen reader could not name, and whether the page needs scrolling.
UNNAMED = """tab => [...tab.querySelectorAll('input, select, textarea, button, img, [role=slider]')]
    .filter(e => e.offsetParent && !(e.labels?.[0]?.innerText || e.ariaLabel || e.alt
                                     || e.tagName == 'BUTTON' && e.innerText))
    .map(e => e.outerHTML.slice(0, 100))"""
OVERFLOW = """tab => [document.documentElement, document.body, ...tab.children]
    .flatMap(e => [e.scrollWidth - e.clientWidth, e.scrollHeight - e.clientHeight])"""


def check_for_everyone(page, tab):
    """Everything is named, it fits a projector and a phone's width, and plots are sharp."""
    assert tab.evaluate(UNNAMED) == []
    assert max(tab.evaluate(OVERFLOW)) <= 1
    assert tab.locator("img").first.evaluate("img => img.naturalWidth / img.clientWidth") > 1.9
    page.set_viewport_size({"width": 400, "height": 800})
    page.wait_for_function("document.querySelector('.fssi-app').clientWidth <= 400")
    assert max(tab.evaluate(OVERFLOW)[::2]) <= 1


def test_orbit(page, dashboard_url):
    page.goto(dashboard_url + "?tab=orbit&time=0.5&orbit_n=1")
    tab = page.locator(".fssi-orbit")
    picture, readings = tab.locator("img").first, tab.locator(".fssi-readings")
    expect(picture).to_have_attribute("alt", re.compile("θ = 180.0°"))

    tab.get_by_label("body", exact=True).select_option("Halley's comet")
    expect(readings).to_contain_text("37.96")
    tab.get_by_role("slider", name="time").press("ArrowRight")
    expect(readings).to_contain_text("181.8°")

    tab.get_by_role("button", name="Play").press("Enter")
    expect(readings).not_to_contain_text("181.8°")
    # However long it plays, Pause waits for the frame in hand and the latest tick, no more.
    picture.evaluate("""img => {
        window.frames_ = 0;
        new MutationObserver(() => window.frames_++).observe(img, {attributeFilter: ['alt']});
    }""")
    page.wait_for_function("window.frames_ > 15")
    before = tab.get_by_role("button", name="Pause").evaluate("b => (b.click(), window.frames_)")
    expect(tab.get_by_role("button", name="Play")).to_be_visible()
    tab.get_by_role("slider", name="n", exact=True).press("ArrowRight")
    expect(tab.locator("img").last).to_have_attribute("alt", re.compile("n = 2 "))
    assert page.evaluate("window.frames_") - before <= 4

    expect(page).to_have_url(re.compile("tab=orbit&orbit_e=0.967922"))
    check_for_everyone(page, tab)


def test_race(page, dashboard_url):
    page.goto(dashboard_url + "?f=exp(x)&a=0&b=10&budget=3")
    page.get_by_role("tab", name="Race").click()
    tab = page.locator(".fssi-race")
    expect(tab).to_contain_text("exp(x) on [0, 10]")
    tab.get_by_role("button", name="Run the race").press("Enter")
    expect(tab).to_contain_text("Its set-up took")
    expect(tab.locator(".widget-hprogress")).to_contain_text("Done")
    expect(tab.locator("img").first).to_have_attribute("alt", re.compile("FSSI took"))
    expect(tab.locator("tbody tr")).to_have_count(5)

    tab.get_by_role("slider", name="accuracy").press("ArrowRight")
    expect(tab).to_contain_text("Run the race again")
    check_for_everyone(page, tab)


def test_your_data(page, dashboard_url, tmp_path):
    page.goto(dashboard_url + "?tab=data")
    tab = page.locator(".fssi-data")
    answers, box = tab.locator(".fssi-answers"), tab.get_by_label("table", exact=True)
    expect(answers).to_contain_text("81.3")

    box.fill("u;v\n1;0,5\n2;oops\n3;4,5")
    tab.get_by_role("button", name="Read the box").click()
    expect(tab.locator(".fssi-refusal")).to_contain_text("Line 3: “oops”")

    path = tmp_path / "cubes.txt"
    path.write_text("side\tvolume\n1\t1\n2\t8\n3\t27\n4\t64\n", encoding="utf-16")
    with page.expect_file_chooser() as chooser:
        tab.get_by_label("Upload, up to").press("Enter")
    chooser.value.set_files(path)
    expect(answers).to_contain_text("volume")

    with path.open("wb") as file:
        file.truncate(200_000_000)  # more than the connection would survive
    tab.get_by_label("Upload, up to").set_input_files(path)
    expect(tab.locator(".fssi-refusal")).to_contain_text("limit of 5 MB")
    tab.get_by_label("look up y").fill("27")
    tab.get_by_label("look up y").press("Enter")
    expect(answers.locator("td").nth(1)).to_have_text("3")

    box.evaluate("""box => {
        const clipboardData = new DataTransfer();
        const rows = Array.from({length: 12000}, (_, k) => `${k} ${2 * k}`);
        clipboardData.setData('text', rows.join('\\n'));
        box.dispatchEvent(new ClipboardEvent('paste', {clipboardData, bubbles: true}));
    }""")
    expect(tab.locator(".fssi-readings")).to_contain_text("12,000")
    check_for_everyone(page, tab)
