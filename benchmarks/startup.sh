#!/usr/bin/env bash
# Measures the time from process start to first reply: the SDK and Dynaloom on the JIT, and Dynaloom with Native AOT.
set -euo pipefail
cd "$(dirname "$0")/.."
dotnet publish benchmarks/Dynaloom.Startup -c Release -o artifacts/startup/jit -v quiet
dotnet publish benchmarks/Dynaloom.Startup -c Release -o artifacts/startup/native -v quiet -p:Native=true
dotnet run -c Release --project benchmarks/Dynaloom.Benchmarks -- startup \
  artifacts/startup/jit/Dynaloom.Startup sdk artifacts/startup/jit/Dynaloom.Startup dynaloom artifacts/startup/native/Dynaloom.Startup dynaloom
