"""A report on 200 analyses in Word, against the same as a PDF."""

import tempfile

from tests.benchmarks.measuring import measure


def run():
    setup = "import pafdesk; "
    setup += "results = [pafdesk.from_table(40 + n, 11, 3 + n % 7, 18 + n, cases=1000) for n in range(200)]"
    with tempfile.TemporaryDirectory() as folder:
        pdf, word = (
            measure(setup, f"pafdesk.write_report(results, {folder + '/report.' + suffix!r})", 1)[0]
            for suffix in ("pdf", "docx")
        )
    print(f"200 analyses: Word {word:.1f} s, {word / pdf:.2f}× the PDF's {pdf:.1f} s", flush=True)
    return word <= 2 * pdf
