"""A user of the page in a real browser, who goes by labels and roles."""

import json
import shutil

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
PATIENCE = 180_000
DROP = """(target, files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
    target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


needs_a_browser = pytest.mark.skipif(
    CHROMIUM is None, reason="the tests in a browser need chromium on the PATH"
)


class User:
    def __init__(self, page):
        self.page = page

    def start(self, title):
        self.page.get_by_role("link", name=f"Start: {title}").click()
        expect(self.page.get_by_role("heading", level=1)).to_have_text(title)

    def input(self, label):
        return self.page.get_by_label(label, exact=True)

    def upload(self, label, file):
        if isinstance(file, tuple):
            file = {"name": file[0], "mimeType": "text/plain", "buffer": file[1].encode()}
        self.input(label).set_input_files(file)

    def drop(self, *files):
        self.page.get_by_role("heading", level=1).evaluate(DROP, list(map(list, files)))

    def add_rule(self, text):
        self.input("Kind of rule").select_option(label="Written as text")
        self.input("Rule as text").fill(text)
        self.press("Add rule")

    def take(self, offer):
        self.page.get_by_role("button", name=f"Use this: {offer}").click()

    def is_warned(self, text):
        """Before solving."""
        expect(self.page.locator(".doubts")).to_contain_text(text)

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def has_rule(self, sentence):
        expect(self.page.get_by_role("list", name="Your rules")).to_contain_text(sentence)

    def waits_for(self, text):
        expect(self.page.locator(".result:not([inert]) .verdict")).to_contain_text(text)

    def solve(self, text):
        self.press("Solve")
        self.waits_for(text)

    def download(self, name, role="link"):
        with self.page.expect_download() as download:
            self.page.get_by_role(role, name=name).click()
        return download.value.path().read_bytes()

    def json(self):
        return json.loads(self.download("Download JSON"))

    def rows(self, name):
        return self.page.get_by_role("table", name=name, exact=True).locator("tbody tr")
