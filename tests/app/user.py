"""Someone at a real browser. It is Chromium, unless CERTIFY_APP_BROWSER is `firefox`, as in .ci/browser."""

import os
import shutil

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

from tests.app.serving import until
from tests.formal.page.browsers import CHROMIUM_FLAGS, FIREFOX_PREFERENCES, find

PHONE = {"width": 390, "height": 800}
_COPY = """const box = document.body.appendChild(document.createElement("textarea"));
box.value = arguments[0]; box.select(); return box"""
_WATCH = """window.faults = [];
addEventListener("error", event => faults.push(event.message));
addEventListener("unhandledrejection", event => faults.push(String(event.reason)));
addEventListener("securitypolicyviolation", event => faults.push(event.violatedDirective));"""
_FIND = """const root = document.documentElement;
const found = document.evaluate(arguments[0], root, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
const all = Array.from({length: found.snapshotLength}, (_, at) => found.snapshotItem(at));
const element = !document.querySelector("[aria-busy]") && all.find(own => own.checkVisibility());
return element && [element, innerWidth, root.scrollWidth - root.clientWidth, faults]"""
_DROP = """const dataTransfer = new DataTransfer();
dataTransfer.items.add(new File([arguments[1]], arguments[2]));
arguments[0].dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));"""


def open_browser(downloads):
    if os.environ.get("CERTIFY_APP_BROWSER") == "firefox":
        options = webdriver.FirefoxOptions()
        options.binary_location, options.enable_bidi = find("firefox-esr", "firefox"), True
        options.add_argument("--headless")
        saving = {"browser.download.folderList": 2, "browser.download.dir": str(downloads)}
        quiet = {"browser.download.alwaysOpenPanel": False}
        for name, value in (FIREFOX_PREFERENCES | saving | quiet).items():
            options.set_preference(name, value)
        return webdriver.Firefox(options, webdriver.FirefoxService(find("geckodriver")))
    options = webdriver.ChromeOptions()
    options.binary_location = find("chromium", "chromium-browser", "google-chrome")
    for flag in CHROMIUM_FLAGS:
        options.add_argument(flag + ", EXCLUDE 127.0.0.1" * flag.startswith("--host-resolver-rules"))
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
    return webdriver.Chrome(options, webdriver.ChromeService(find("chromedriver")))


class User:
    """Her screen is a phone's, and after all that she does the page must still fit it."""

    def __init__(self, driver, downloads):
        self.driver, self.downloads = driver, downloads
        if driver.name == "firefox":
            driver.browsing_context.set_viewport(context=driver.current_window_handle, viewport=PHONE)
        else:
            metrics = PHONE | {"deviceScaleFactor": 1, "mobile": False}
            driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def script(self, *arguments):
        return self.driver.execute_script(*arguments)

    def begin(self, address):
        self.driver.get(f"{address}icon.svg")
        self.script("sessionStorage.clear()")
        self.driver.get(address)
        self._loaded()

    def reload(self):
        self.driver.refresh()
        self._loaded()

    def _loaded(self):
        self.script(_WATCH)
        self.find("//main[*[2]]")

    def find(self, path):
        """The first visible element, once there is one and the app is at rest."""
        element, width, overflow, faults = until(lambda: self.script(_FIND, path))
        assert (width, overflow, faults) == (PHONE["width"], 0, []), (width, overflow, faults)
        return element

    def rest(self):
        self.find("//main")

    def text(self):
        return self.find("//body").get_property("innerText")

    def sees(self, text):
        until(lambda: text in self.text())

    def click(self, text):
        self.find(
            f'//*[self::a or self::button or self::summary or self::label][contains(., "{text}")]'
        ).click()

    def control(self, label):
        labelled = f'//label[span[1][starts-with(., "{label}")]]//*[self::input or self::select]'
        return self.find(f'//*[starts-with(@aria-label, "{label}")] | {labelled}')

    def fill(self, label, text):
        self.control(label).send_keys(text, Keys.TAB)

    def choose(self, label, text):
        Select(self.control(label)).select_by_visible_text(text)

    def press(self, *keys):
        ActionChains(self.driver, duration=0).send_keys(*keys).perform()

    def shortcut(self, key):
        ActionChains(self.driver).key_down(Keys.CONTROL).send_keys(key).key_up(Keys.CONTROL).perform()

    def tab_to(self, text):
        """Press Tab until the focus is on something so labelled."""
        label = "const e = document.activeElement; return e.ariaLabel || (e.labels?.[0] ?? e).textContent"
        self.rest()
        for _ in range(60):
            self.press(Keys.TAB)
            if self.script(label).startswith(text):
                return
        raise AssertionError(f"Tab does not reach {text}")

    def copy(self, text):
        box = self.script(_COPY, text)
        self.shortcut("c")
        self.script("arguments[0].remove(); document.querySelector('h1').focus()", box)

    def paste(self, text):
        self.copy(text)
        self.find("//textarea").click()
        self.shortcut("a")
        self.shortcut("v")
        self.find("//*[@id='reading']")

    def drop(self, text, name):
        self.script(_DROP, self.find("//label[@class='drop']"), text, name)

    def verdict(self):
        """The text of the result page's verdict."""
        read = (
            "return document.querySelector('iframe')?.contentDocument?.querySelector('#verdict')?.innerText"
        )
        self.find("//iframe")
        return until(lambda: self.script(read))

    def download(self, label, folder, press=False):
        """Follow a link, and move what it saves to `folder`."""
        link = self.find(f'//a[@download][contains(., "{label}")]')
        file = self.downloads / link.get_attribute("download")
        self.press(Keys.ENTER) if press else link.click()
        until(lambda: list(self.downloads.iterdir()) == [file] and file.stat().st_size)
        return shutil.move(file, folder / file.name)
