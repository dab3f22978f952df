include(joinpath(readchomp(`lvtest config --bindings`), "julia", "LVTest.jl"))
using .LVTest

p = lvtest_get("hmm/3", n=50)
x = copy(p.x0)
g = similar(x)
for k in 1:500
    f = value_and_subgradient!(g, p, x)
    x .-= g ./ k
end
println(p.name, ": ", p(x) - p.f_opt)
