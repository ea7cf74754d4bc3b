"""Headless Chromium, driven by what a person sees: labels and text."""

import base64
import io
import os
import shutil

import numpy as np
import pytest
from PIL import Image
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import Select

from support.printers import wait_until

DESKTOP, PHONE = (1280, 800), (360, 740)
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage --no-proxy-server""".split()


class Browser:
    def __init__(self, folder):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        # Chromium will not start as root with its sandbox.
        for flag in [*FLAGS, f"--user-data-dir={folder}", *["--no-sandbox"] * (os.geteuid() == 0)]:
            options.add_argument(flag)
        options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
        options.accept_insecure_certs = True
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)

    def resize(self, size):
        metrics = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def open(self, daemon, view="", tls=False):
        self.driver.get(f"{'https' if tls else 'http'}://127.0.0.1:{daemon.port}/#{view}")

    @property
    def text(self):
        return self.driver.execute_script("return document.body.innerText")

    def see(self, text):
        try:
            wait_until(lambda: text in self.text, repr(text))
        except AssertionError as error:
            raise AssertionError(f"{error} in: {self.text}\n{self.driver.get_log('browser')}") from None

    def use(self, path, action=lambda element: element):
        """Waits for an element, which the page may replace at any moment, and acts on it."""

        def attempt():
            try:
                found = (each for each in self.driver.find_elements(By.XPATH, path) if each.size["width"] > 0)
                return next(([action(each)] for each in found), None)
            except StaleElementReferenceException:
                return None

        return wait_until(attempt, path)[0]

    def press(self, label):
        path = f'//*[self::a or self::button or self::summary][.="{label}" or @aria-label="{label}"]'
        self.use(path, lambda element: element.click())

    def type(self, name, *keys):
        self.use(f'//input[@name="{name}"]', lambda element: element.send_keys(*map(str, keys)))

    def choose(self, name, label):
        self.use(f'//select[@name="{name}"]', lambda element: Select(element).select_by_visible_text(label))

    def keys(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def tab_to(self, label):
        name = "const e = document.activeElement; return e.ariaLabel || e.name || e.textContent"
        for _ in range(60):
            self.keys(Keys.TAB)
            if self.driver.execute_script(name) == label:
                return
        raise AssertionError(f"the keyboard does not reach {label}")

    def sign_in(self, name, password=None):
        self.type("name", name)
        if password:
            self.type("password", password)
        self.keys(Keys.ENTER)
        self.see("Sign out")

    def paper(self, label):
        """The pixels of a side or page in a preview."""
        canvas = self.use(f'//button[@aria-label="{label}"]/canvas')
        url = self.driver.execute_script("return arguments[0].toDataURL()", canvas)
        return np.array(Image.open(io.BytesIO(base64.b64decode(url.split(",")[1]))).convert("RGB"))

    def overflows(self):
        script = "const e = document.documentElement; return e.scrollWidth > e.clientWidth"
        return self.driver.execute_script(script)


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    made = Browser(tmp_path_factory.mktemp("chromium"))
    yield made
    made.driver.quit()


@pytest.fixture
def browser(chromium):
    """Fails the test on an error in a script, or a breach of the content security policy."""
    chromium.resize(DESKTOP)
    yield chromium
    chromium.driver.get("about:blank")
    chromium.driver.execute_cdp_cmd("Network.clearBrowserCookies", {})
    log = chromium.driver.get_log("browser")
    assert [entry for entry in log if entry["level"] == "SEVERE" and entry["source"] != "network"] == []
