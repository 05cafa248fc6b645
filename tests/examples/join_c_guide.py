"""Run by the build: joins the C of a page into a program. Usage: join_c_guide.py PAGE"""
import re
import sys
from pathlib import Path

OUTSIDE_MAIN = re.compile(r"^#include .*?$|^static .*?^}$", re.M | re.S)

text = Path(sys.argv[1]).read_text(encoding="utf-8")
code = "".join(re.findall(r"^```c\n(.*?)^```", text, re.M | re.S))
print(*OUTSIDE_MAIN.findall(code), sep="\n")
print("int main(void)\n{", OUTSIDE_MAIN.sub("", code), "return status != PERI_OK;\n}", sep="\n")
