include(joinpath(readchomp(`lvtest config --bindings`), "julia", "LVTest.jl"))
using .LVTest

p = lvtest_get("hmm/3", 50)
x = copy(p.x0)
for k in 1:500
    f, g = value_and_subgradient(p, x)
    x .-= g / k
end
