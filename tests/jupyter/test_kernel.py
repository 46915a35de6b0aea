"""The kernel, through Jupyter's own client. `pomsh --install-kernel` must have been run."""

import time
import unittest
import xml.etree.ElementTree as xml
from pathlib import Path
from queue import Empty

import jupyter_kernel_test
import nbclient
import nbformat
from jupyter_client.manager import KernelManager, start_new_kernel
from jupyter_client.session import Session

PATIENCE = 60
# Has some 2^41 states, so it runs until it is stopped.
SLOW = "automaton((a + b)* . a . (a + b)^40)"


class Conformance(jupyter_kernel_test.KernelTests):
    kernel_name = "pomsh"
    language_name = "pomsh"
    file_extension = ".pomsh"
    code_stderr = 'regex("a?")'
    completion_samples = [{"text": "well_n", "matches": {"well_nested("}}]
    complete_code_samples = ["a . b", "let e = (a +\n b)*", ":step a . b\na\nbind rest"]
    invalid_code_samples = ["a )", "let = a", "a b\n(a +"]
    incomplete_code_samples = ["(a + b", "grammar { S -> a"]
    code_generate_error = "Unknown"
    code_execute_result = [{"code": "delta(a . b, a)", "result": "1 . b"}]
    code_display_data = [{"code": ":draw a . (b || c)", "mime": "image/svg+xml"}]
    code_inspect_sample = "delta"


class Cells(unittest.TestCase):
    def setUp(self):
        self.manager, self.client = start_new_kernel(kernel_name="pomsh")
        self.addCleanup(self.manager.shutdown_kernel)
        self.addCleanup(self.client.stop_channels)

    def run_cell(self, code, **options):
        """The reply's status, and the content of each output."""
        messages = []
        reply = self.client.execute_interactive(code, timeout=PATIENCE, output_hook=messages.append, **options)
        shown = [m["content"] for m in messages if m["msg_type"] not in ("status", "execute_input")]
        return reply["content"]["status"], shown

    def data(self, code):
        status, shown = self.run_cell(code)
        self.assertEqual(status, "ok", shown)
        return [content["data"] for content in shown]

    def reply_to(self, request):
        while True:
            reply = self.client.get_shell_msg(timeout=PATIENCE)
            if reply["parent_header"]["msg_id"] == request:
                return reply["content"]

    def test_each_output_is_plain_text_and_one_richer_form(self):
        for code, forms in [
            ("automaton(a*)", ["image/svg+xml"]),
            (":draw a || b", ["image/svg+xml"]),
            ("a . b*", ["text/latex"]),
            ("grammar { S -> a . S | 1 }", ["text/latex"]),
            ("a^1000", ["text/html"]),
            ("a == b", ["text/html"]),
            ("trace delta(a . b, a)", ["text/html", "text/latex"]),
            ("assert a == a", []),
        ]:
            shown = self.data(code)
            self.assertEqual([set(data) for data in shown], [{"text/plain", form} for form in forms], code)
            self.assertFalse(any("\x1b" in text for data in shown for text in data.values()), code)
        self.assertIn('<span style="color:', self.data("trace delta(a . b, a)")[0]["text/html"])

    def test_letters_stay_text(self):
        name = r"<b>&amp;$\href{x}"
        picture, formula, steps, _ = self.data(f'automaton("{name}")\n"{name}"\ntrace delta("{name}", a)')
        for source in picture["image/svg+xml"], steps["text/html"]:
            self.assertIn(name, "".join(xml.fromstring(source).itertext()))
        self.assertNotIn(r"\href", formula["text/latex"])
        self.assertEqual(formula["text/latex"].replace(r"\$", "").count("$"), 2)

    def test_a_warning_is_no_error_and_a_failed_assert_is_one(self):
        status, (warning, result) = self.run_cell('regex("a?")')
        self.assertEqual((status, warning["name"], result["data"]["text/plain"]), ("ok", "stderr", 'a . "?"'))
        self.assertIn("is a letter here", warning["text"])
        status, (error,) = self.run_cell("assert a == b")
        self.assertEqual((status, error["ename"]), ("error", "assert failed"))
        self.assertEqual(self.run_cell("a", silent=True), ("ok", []))

    def test_a_walk_goes_on_from_cell_to_cell(self):
        for code in ":step a . b . c", "a", "b", "bind rest", "done":
            self.data(code)
        self.assertEqual(self.data("rest == c")[0]["text/plain"], "true")

    def test_positions_count_code_points(self):
        self.data("let Machine = automaton(a)")
        code = '"😀" ∥ a in Mac + b'
        completion = self.reply_to(self.client.complete(code, code.index(" + b")))
        self.assertEqual(completion["matches"], ["Machine"])
        self.assertEqual(code[completion["cursor_start"] : completion["cursor_end"]], "Mac")
        for code, wanted in [('"😀" in Machine', "automaton {"), ("gamma((a ∥ b), ", "gamma(")]:
            self.assertIn(wanted, self.reply_to(self.client.inspect(code, len(code) - 1))["data"]["text/plain"])
        self.assertFalse(self.reply_to(self.client.inspect("nothing", 3))["found"])

    def test_an_interrupt_stops_the_cell_and_those_behind_it_and_keeps_the_bindings(self):
        self.data("let e = a . b")
        for interrupt in self.manager.interrupt_kernel, lambda: self.manager.signal_kernel(2):
            slow, behind = self.client.execute(SLOW), self.client.execute("let e = c")
            while self.client.get_iopub_msg(timeout=PATIENCE)["content"].get("code") != SLOW:
                pass
            interrupt()
            self.assertIn("interrupted", self.reply_to(slow)["evalue"])
            self.assertEqual(self.reply_to(behind)["ename"], "aborted")
            self.assertEqual(self.data("e")[0]["text/plain"], "a . b")

    def test_a_busy_client_does_not_hold_back_an_error(self):
        failing, behind = self.client.execute("Unknown"), self.client.execute("a")
        deadline = time.monotonic() + PATIENCE
        while not self.client.shell_channel.msg_ready():
            self.assertLess(time.monotonic(), deadline)
            self.client.comm_info()
            time.sleep(0.002)
        self.assertEqual(self.reply_to(failing)["ename"], "error")
        reply = self.reply_to(behind)
        self.assertEqual(set(reply), {"status", "ename", "evalue", "traceback", "execution_count"})
        self.assertEqual((reply["status"], reply["execution_count"]), ("error", None))

    def test_a_cell_that_is_skipped_says_so(self):
        self.client.execute("Unknown")
        behind = self.client.execute("a")
        shown = []
        while not shown or shown[-1] != {"execution_state": "idle"}:
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            if message["parent_header"].get("msg_id") == behind:
                shown.append(message["content"])
        self.assertEqual(shown[1:-1], [{"name": "stderr", "text": "not run, since an earlier cell failed\n"}])

    def test_user_expressions_are_evaluated_and_change_nothing(self):
        asked = {"next": "delta(e, a)", "wrong": "Unknown", "broken": "a )", "binding": "let e = c"}
        reply = self.reply_to(self.client.execute("let e = a . b\nd", user_expressions=asked))
        values = reply["user_expressions"]
        self.assertEqual((reply["status"], values["next"]["status"]), ("ok", "ok"))
        self.assertEqual(values["next"]["data"]["text/plain"], "1 . b")
        for name in "wrong", "broken", "binding":
            self.assertEqual(set(values[name]), {"status", "ename", "evalue", "traceback"})
            self.assertEqual(values[name]["status"], "error")
        self.assertEqual(self.data("% + e")[0]["text/plain"], "d + a . b")

    def test_a_comm_is_closed_at_once(self):
        content = {"comm_id": "7", "target_name": "widget", "data": {}}
        self.client.shell_channel.send(self.client.session.msg("comm_open", content))
        while (message := self.client.get_iopub_msg(timeout=PATIENCE))["msg_type"] == "status":
            pass
        self.assertEqual((message["msg_type"], message["content"]), ("comm_close", {"comm_id": "7", "data": {}}))

    def test_the_reply_to_an_interrupt_has_only_its_status(self):
        self.client.control_channel.send(self.client.session.msg("interrupt_request", {}))
        self.assertEqual(self.client.get_control_msg(timeout=PATIENCE)["content"], {"status": "ok"})

    def test_messages_without_the_signature_are_ignored(self):
        self.data("let e = a")
        for key in b"", b"wrong":
            Session(key=key).send(self.client.shell_channel.socket, "execute_request", {"code": "let e = b"})
            Session(key=key).send(self.client.control_channel.socket, "shutdown_request", {"restart": False})
        with self.assertRaises(Empty):
            self.client.get_control_msg(timeout=1)
        self.assertEqual(self.data("e")[0]["text/plain"], "a")

    def test_a_client_that_leaves_does_no_harm(self):
        other = self.manager.client(session=Session(key=self.manager.session.key))
        other.start_channels()
        other.wait_for_ready(timeout=PATIENCE)
        other.execute(f"let e = a\n:set timeout 0.5\n{SLOW}", stop_on_error=False)
        while "code" not in self.client.get_iopub_msg(timeout=PATIENCE)["content"]:
            pass
        other.stop_channels()
        self.assertEqual(self.data("e")[0]["text/plain"], "a")

    def test_a_shutdown_is_answered_even_while_a_cell_runs(self):
        self.client.execute(SLOW)
        self.assertEqual(self.client.shutdown(reply=True, timeout=PATIENCE)["content"]["status"], "ok")
        deadline = time.monotonic() + PATIENCE
        while self.manager.is_alive() and time.monotonic() < deadline:
            time.sleep(0.05)
        self.assertFalse(self.manager.is_alive())


class Start(unittest.TestCase):
    def test_the_first_client_hears_that_the_kernel_is_starting(self):
        manager = KernelManager(kernel_name="pomsh")
        manager.start_kernel()
        self.addCleanup(manager.shutdown_kernel)
        client = manager.client()
        client.start_channels()
        self.addCleanup(client.stop_channels)
        client.kernel_info()
        messages = [client.get_iopub_msg(timeout=PATIENCE) for _ in range(3)]
        self.assertEqual([m["content"]["execution_state"] for m in messages], ["starting", "busy", "idle"])
        self.assertEqual(messages[0]["parent_header"], {})


class Lecture(unittest.TestCase):
    def test_it_runs_without_an_error_or_a_warning(self):
        notebook = nbformat.read(Path(__file__).parents[2] / "sessions" / "lecture.ipynb", as_version=4)
        nbformat.validate(notebook)
        nbclient.NotebookClient(notebook, timeout=PATIENCE).execute()
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        self.assertEqual([output for output in outputs if "warning:" in output.get("text", "")], [])
        forms = {form for output in outputs for form in output.get("data", {})}
        self.assertEqual(forms, {"text/plain", "text/html", "text/latex", "image/svg+xml"})
