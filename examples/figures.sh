#!/bin/sh
# Redraws the figures of the papers' two test cases: sh examples/figures.sh [FOLDER]
set -e
folder=${1:-figures}
mkdir -p "$folder"

draw() {
    bellcli laplace "$2" --at '5+i..40+i' --plot "$folder/$1-horizontal.png"
    bellcli laplace "$2" --at '5-30i..5+30i' --plot "$folder/$1-vertical.png"
    bellcli invert "$2" --plot "$folder/$1-time.png"
}

draw cosh 'cosh(pi*arcsinh(t))'
draw bessel 'J0(sinh(t))'
