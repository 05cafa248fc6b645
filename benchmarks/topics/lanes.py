"""The arithmetic of the sums: docs/reference/performance.md."""
from harness import Program

TABLES = [Program("One product in a sum of products, in nanoseconds for each number",
                  "{build}/benchmarks/lanes")]
