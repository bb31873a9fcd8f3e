"""report.html in a real browser. Every test also fails on a console message or a request."""

from contextlib import contextmanager

import pytest

from cnavg_cli.outputs.report import timeline, tracks, write_report
from cnavg_cli.outputs.report.axis import FRAME, Axis
from cnavg_cli.outputs.report.drawing import WIDTH
from cnavg_cli.outputs.report.highlights import cards
from cnavg_cli.outputs.report.panels import panels
from cnavg_cli.outputs.report.tables import read_results
from cnavg_cli.outputs.report.windows import parse_regions, whole_genome
from tests.report.example import HOSTILE, write_example, write_full_example, write_table

PAGE_WIDTH = WIDTH + 56
"""With its margins, so that the plots are as wide as saved figures."""
BY_LIKELIHOOD = ["wgd1", "ev_early", "ev_late", "ev_del", "ev_other", "ev_fold", "ev_both"]


@contextmanager
def opened(browser, directory):
    write_report(directory)
    address = (directory / "report.html").as_uri()
    page = browser.new_page(viewport={"width": PAGE_WIDTH, "height": 1000})
    page.set_default_timeout(120_000)
    page.faults = []
    page.on("console", lambda message: page.faults.append(message.text))
    page.on("pageerror", lambda error: page.faults.append(error.stack))
    page.on("dialog", lambda dialog: (page.faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url == address or page.faults.append(request.url))
    page.goto(address)
    while not page.faults and not page.locator("body[data-ready]").count():
        page.wait_for_timeout(100)
    assert page.faults == []
    yield page
    assert page.faults == []
    page.close()


@pytest.fixture(scope="module")
def shared_page(browser, tmp_path_factory):
    with opened(browser, write_example(tmp_path_factory.mktemp("page"))) as page:
        yield page


@pytest.fixture
def page(shared_page):
    """Loading takes a second, so the tests share a page and put its filters back."""
    yield shared_page
    shared_page.fill("#search", "")
    shared_page.select_option("#type", "")
    shared_page.uncheck("#likely-only")
    assert shared_page.faults == []


def listed(page):
    return page.locator("#event-table tbody td:last-child").all_text_contents()


def row(page, event):
    return page.locator("#event-table tbody tr", has_text=event)


def labels(page, plot):
    return page.locator(f"{plot} text").all_text_contents()


def go_to(page, text):
    page.fill("#locus", text)
    page.press("#locus", "Enter")


def point(page, plot, x, y):
    """The place on the screen of a point of a plot."""
    page.locator(plot).scroll_into_view_if_needed()
    area = page.locator(f"{plot} svg").bounding_box()
    return area["x"] + x, area["y"] + y


def along(share):
    return FRAME.left + share * (WIDTH - FRAME.left - FRAME.right)


def drawing(page, plot):
    return page.eval_on_selector(plot, "plot => plot.drawing")


def arcs(page, colour):
    """The opacity and the points of each arc that is painted in this colour."""
    lines = page.locator(f"#genome-plot polyline[stroke='{colour}']").evaluate_all(
        "lines => lines.map(l => [+l.getAttribute('opacity'), [...l.points].map(p => [p.x, p.y])])"
    )
    return sorted((opacity, points) for opacity, points in lines if len(points) > 20)


def apex(arc):
    return min(arc[1], key=lambda xy: xy[1])


def words(page, selector):
    return " ".join(page.inner_text(selector).split())


def test_results_of_the_first_release_open_and_say_what_they_lack(page):
    answer = words(page, "#answer")
    assert answer.startswith(
        "The genome doubled once (probability > 0.99), and has a ploidy of 3.46"
    )
    assert "Breakage-fusion-bridge cycles on chr3" in answer
    assert "Warning: low X" in answer
    assert "Not sought" in words(page, "#card-1")
    assert "cnavg summarize adds them" in words(page, "#missing")
    assert "3 deletions 1 tandem duplication" in words(page, "#events")
    assert "The chains have not converged" in words(page, "#checks")
    assert page.locator("#karyotype, #circles").count() == 0


def test_arcs_have_the_colour_strength_and_place_of_their_junctions(page):
    page.click("#whole-genome")
    assert [opacity for opacity, _ in arcs(page, "#D55E00")] == [0.775, 0.775, 1]
    go_to(page, "chr1:40,000,001-60,000,000")
    ((_, duplication),) = arcs(page, "#0072B2")
    xs = [x for x, _ in duplication]
    assert (min(xs), max(xs)) == pytest.approx((along(0.5), along(0.6)))
    assert not arcs(page, "#D55E00")


def test_sorting(page):
    assert sorted(listed(page)) == sorted(BY_LIKELIHOOD)
    page.click("th >> text=Locus")
    by_locus = ["ev_early", "ev_late", "ev_del", "ev_other", "ev_both", "ev_fold", "wgd1"]
    assert listed(page) == by_locus
    page.click("th >> text=Size")
    assert listed(page)[:2] == ["ev_fold", "ev_late"]
    page.click("th >> text=Size")
    assert listed(page)[-3:] == ["ev_late", "ev_fold", "wgd1"]
    assert page.inner_text("th[aria-sort=ascending]") == "Size"
    page.click("th >> text=Likelihood")
    assert listed(page) == BY_LIKELIHOOD


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("pten", {"ev_del", "ev_both"}),
        ("PVT1", {"ev_late"}),
        ("chr1", {"ev_early", "ev_late"}),
        ("2:20,500,000", {"ev_del", "ev_both"}),
        ("chr2:22000000-29000000", set()),
        ("chr3:23,000,000-23,000,001", {"ev_fold"}),
        ("deletion chr2", {"ev_del", "ev_other"}),
        ("fold1", {"ev_fold"}),
        ("(*[", set()),
    ],
)
def test_search(page, query, found):
    page.fill("#search", query)
    assert set(listed(page)) == found
    assert page.inner_text("#count") == f"{len(found)} of 7 events"


def test_links_filter_the_table(page):
    page.click("#events >> text=3 deletions")
    assert set(listed(page)) == {"ev_early", "ev_del", "ev_other"}
    page.click("#panel-0 >> text=List its events")
    assert listed(page) == ["ev_fold"]


def test_a_row_shows_its_region_and_rivals(page):
    row(page, "ev_del").click()
    assert "Deletion at chr2:20,000,001-21,000,000" in page.inner_text("#detail-title")
    assert {"chr2 (1.3 Mb)", "PTEN", "−1"} <= set(labels(page, "#detail-plot"))
    (rival,) = page.locator("#rivals tr").all_inner_texts()
    assert (
        " ".join(rival.split()) == "0.30 Complex event with this junction and 1 other; loses 2 Mb"
    )
    assert page.inner_text("#order") == ""

    page.click("#rivals button")
    assert "ev_both" in page.inner_text("tr[aria-selected=true]")
    assert "the chains disagree" in page.inner_text("#facts")
    assert page.locator("#rivals tr").count() == 2
    assert labels(page, "#detail-plot").count("−1") == 2


def test_arrow_keys_choose_and_order_is_shown(page):
    page.click("th >> text=Size")
    page.click("th >> text=Locus")
    row(page, "ev_early").click()
    assert page.inner_text("#order").split()[:4] == ["Comes", "before", "0.90", "Tandem"]
    page.keyboard.press("ArrowDown")
    assert "ev_late" in page.inner_text("#detail-title")
    assert page.inner_text("#order").split()[:4] == ["Comes", "after", "0.90", "Deletion"]


def test_an_arc_has_a_tooltip_and_leads_to_its_event(page):
    row(page, "wgd1").click()
    go_to(page, "chr1:9,000,000-12,000,000")
    x, y = apex(arcs(page, "#D55E00")[0])
    page.mouse.move(*point(page, "#genome-plot", x, y - 3))
    page.wait_for_selector("#tooltip")
    assert page.inner_text("#tooltip").splitlines()[:2] == [
        "early",
        "chr1:10,000,000 + to chr1:11,000,001 −",
    ]
    page.mouse.down()
    page.mouse.up()
    page.wait_for_selector("#detail-title >> text=ev_early")


def test_zooming(page):
    page.click("#whole-genome")
    page.mouse.move(*point(page, "#genome-plot", along(0.1), 150))
    page.mouse.down()
    page.mouse.move(*point(page, "#genome-plot", along(0.2), 150), steps=3)
    page.mouse.up()
    page.wait_for_function("document.getElementById('locus').value")
    start, end = page.input_value("#locus").removeprefix("chr1:").replace(",", "").split("-")
    assert (int(start), int(end)) == pytest.approx((20.5e6, 41e6), rel=0.02)

    assert not arcs(page, "#5F6975")
    page.check("#show-unused")
    assert len(arcs(page, "#5F6975")) == 1
    page.uncheck("#show-unused")

    go_to(page, "myc")
    assert page.input_value("#locus") == "chr1:50,100,000-50,400,000"
    assert "chr1 (300 kb)" in labels(page, "#timeline-plot")
    page.click("#zoom-out")
    assert page.input_value("#locus") == "chr1:49,799,999-50,700,001"
    go_to(page, "chr9")
    assert page.inner_text("#locus-problem") == "chr9 is no locus or gene of these results."
    page.click("#whole-genome")
    page.locator("#genome-plot text", has_text="chr3").click()
    assert page.input_value("#locus") == "chr3"
    page.mouse.dblclick(*point(page, "#genome-plot", along(0.02), 10))
    assert page.input_value("#locus") == ""


def test_timeline_cluster_and_chains_are_drawn(page):
    page.click("#whole-genome")
    bands = "Before the doubling|2 events|Timing unclear|1 event|After the doubling|1 event"
    assert bands in "|".join(labels(page, "#timeline-plot"))
    assert "BFB" in labels(page, "#genome-plot")
    assert "chr1 (52 kb)" in labels(page, "#panel-0")
    page.click("#panel-0 .evidence button")
    assert "chr1 (52 kb)" not in labels(page, "#panel-0")
    assert page.locator("#chains-plot [data-kind=event]").count() == 2


def test_names_stay_text_and_a_long_table_grows_on_demand(browser, tmp_path):
    write_example(tmp_path, HOSTILE, doubled=False, extra_events=500)
    with opened(browser, tmp_path) as page:
        assert page.title().startswith(HOSTILE["sample"])
        assert page.inner_text("h1").startswith(HOSTILE["sample"])
        assert HOSTILE["warning"] in page.inner_text("#warnings")
        assert "Before doubling" not in page.inner_text("#event-table thead")

        first = len(listed(page))
        row(page, listed(page)[-1]).scroll_into_view_if_needed()
        page.wait_for_function(f"document.querySelectorAll('#event-table tr').length > {first + 1}")
        assert first < len(listed(page)) < 500

        page.fill("#search", HOSTILE["gene"])
        assert listed(page) == ["ev_del", "ev_both"]
        row(page, "ev_del").click()
        assert HOSTILE["contig"] in page.inner_text("#detail-title")
        assert HOSTILE["junction"] in page.inner_text("#facts")
        drawn = set(labels(page, "#detail-plot"))
        assert {HOSTILE["gene"], f"{HOSTILE['contig']} (1.3 Mb)"} <= drawn

        go_to(page, f"{HOSTILE['contig']}:19,000,000-22,000,000")
        (arc,) = arcs(page, "#D55E00")
        page.mouse.move(*point(page, "#genome-plot", *apex(arc)))
        page.wait_for_selector("#tooltip")
        assert page.inner_text("#tooltip").startswith(HOSTILE["junction"])
        assert page.locator("img").count() == 0


def test_large_data_are_deflated(browser, tmp_path):
    with opened(browser, write_example(tmp_path, extra_events=15_000)) as page:
        assert page.inner_text("#count") == "15,007 events"
        assert page.eval_on_selector("#data", "script => script.text.length") < 200_000
        page.fill("#search", "ev_14999")
        assert listed(page) == ["ev_14999"]


def test_a_flat_genome(browser, flat):
    with opened(browser, flat) as page:
        assert "No rearrangement, gain or loss was found." in page.inner_text("#answer")
        assert page.locator("#genome-plot [data-kind=segment]").count() > 0
        page.check("#likely-only")
        assert listed(page) == []


def test_no_events_at_all(browser, example):
    write_table(example, "events", [])
    with opened(browser, example) as page:
        assert page.inner_text("#count") == "0 events"
        assert page.is_hidden("#detail")


@pytest.fixture(scope="module")
def full_page(browser, tmp_path_factory):
    directory = write_full_example(tmp_path_factory.mktemp("full"))
    with opened(browser, directory) as page:
        page.results = read_results(directory)
        yield page


def test_the_page_opens_on_the_findings_and_each_leads_to_its_place(full_page):
    page = full_page
    assert "ecDNA from chr3 0.90 38 copies of 4 Mb · EGFR" in words(page, "#card-0")
    assert "PVT1::MYC 0.90 exon 1 to exon 2 · promoter swap" in words(page, "#card-1")
    assert "EGFR 40 copies" in words(page, "#card-3")
    assert page.locator("#missing").count() == 0
    assert listed(page)[:3] == ["wgd1", "ev_del", "ev_late"]
    page.click("#card-2 >> text=PTEN")
    assert page.input_value("#locus") == "chr2:20,370,000-20,630,000"
    assert "Knocks out PTEN" in words(page, "#facts")


def test_rows_with_one_set_of_junctions_are_listed_once(full_page):
    page = full_page
    assert "ev_twin" not in listed(page)
    page.fill("#search", "ev_twin")
    assert listed(page) == ["ev_late"]
    row(page, "ev_late").click()
    page.fill("#search", "")
    assert "Likelihood 0.90" in words(page, "#facts")
    assert [text[:4] for text in page.locator("#variants tr").all_inner_texts()] == ["0.40", "0.35"]
    assert page.locator("#rivals tr").count() == 0
    assert "Brand new loss" in row(page, "ev_novel").inner_text()


def test_chromosomes_and_their_events_lead_to_each_other(full_page):
    page = full_page
    page.click("#karyotype-plot >> text=der(1)t(1;3)")
    assert "chr1:1-80,000,000 chr3:22,000,001-40,000,000" in words(page, "#molecule")
    assert "1 step of the best history, too unlikely to be listed" in words(page, "#molecule")
    page.click("#molecule button")
    assert "ev_late" in page.inner_text("#detail-title")
    row(page, "ev_del").click()
    page.click("#facts >> text=del(chr2)")
    assert "mol3" in page.inner_text("#molecule")
    assert page.locator("#karyotype-plot .chosen").count() == 1
    assert {"Structure 1", "Structure 2", "EGFR"} <= set(labels(page, "#ecdna-0"))


def test_a_doubtful_junction_is_drawn_only_with_its_event(full_page):
    go_to(full_page, "chr2:29,000,000-32,000,000")
    assert not arcs(full_page, "#D55E00")
    row(full_page, "ev_other").click()
    assert full_page.locator("#detail-plot polyline[data-kind=junction]").count() == 1


def assert_same(painted, drawn):
    def plain(subject):
        return subject and list(subject)

    assert (painted["width"], painted["height"]) == pytest.approx((drawn.width, drawn.height))
    for (pen, points, subject), shape in zip(painted["shapes"], drawn.shapes, strict=True):
        assert (pen, subject) == (list(shape.pen), plain(shape.subject))
        flat = [value for xy in shape.points for value in xy]
        assert [value for xy in points for value in xy] == pytest.approx(flat, abs=0.06)
    for (font, x, y, text, subject), own in zip(painted["texts"], drawn.texts, strict=True):
        assert (font, text, subject) == (list(own.font), own.text, plain(own.subject))
        assert (x, y) == pytest.approx((own.x, own.y), abs=0.06)


@pytest.mark.parametrize(
    "region",
    [
        "",
        "chr3",
        "chr1:79,999,990-80,000,010",
        "chr1:10,500,000-51,000,000 chr2:20,400,001-20,500,000 chr3:1-23,000,000",
        " ".join(f"chr1:{n}0,000,001-{n}0,300,000" for n in range(1, 10)),
        " ".join(f"chr1:{n},000,001-{n},300,000" for n in range(40, 55)),
    ],
)
def test_the_page_and_a_saved_figure_agree_to_the_pixel(full_page, region):
    results = full_page.results
    loci = parse_regions(region, results.contigs) if region else whole_genome(results.contigs)
    axis = Axis(results.contigs, loci, [1 if region else locus.length for locus in loci])
    go_to(full_page, region)
    layout = tracks.landscape(results, cards(results, panels(results)))
    assert_same(drawing(full_page, "#genome-plot"), axis.draw(layout))
    bands = tracks.timeline(results, timeline.bands(results))
    assert_same(drawing(full_page, "#timeline-plot"), axis.draw(bands))


def test_they_agree_on_a_cluster(full_page):
    results = full_page.results
    (panel,) = panels(results)
    layout = [t for t in tracks.landscape(results, cards(results, [panel])) if t.name != "clusters"]
    full_page.eval_on_selector("#panel-0 .plot", f"plot => plot.style.width = '{WIDTH}px'")
    full_page.evaluate("dispatchEvent(new Event('resize'))")
    axis = Axis(results.contigs, panel.windows, panel.shares)
    assert_same(drawing(full_page, "#panel-0 .plot"), axis.draw(layout, set(panel.junctions)))


def test_names_stay_text_in_the_findings_and_the_karyotype(browser, tmp_path):
    with opened(browser, write_full_example(tmp_path, HOSTILE)) as page:
        assert HOSTILE["gene"] in page.inner_text("#card-2")
        page.locator("#karyotype-plot text", has_text=HOSTILE["contig"]).click()
        assert f"{HOSTILE['contig']}:1-20,000,000" in page.inner_text("#molecule")
        assert page.locator("img, #molecule b, #answer i").count() == 0
