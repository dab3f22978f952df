"""
The test problems of lvtest.

    p = lvtest_get("hmm/3", n=50)
    f, g = value_and_subgradient(p, p.x0)
"""
module LVTest

export lvtest_get, lvtest_problems, begin_run
export value, subgradient, subgradient!, value_and_subgradient, value_and_subgradient!, hessian
export partials, jacobian, hessians, components, component_subgradients

include("library.jl")
include("memory.jl")
include("problems.jl")
include("evaluation.jl")

# A package keeps the compiled code of the usual calls. A script would only compile more than it uses.
if parentmodule(@__MODULE__) !== Main
    precompile(lvtest_get, (String,))
    precompile(lvtest_get, (String, Int))
    precompile(lvtest_problems, (String,))
    for f in (value, subgradient, value_and_subgradient, hessian, partials, jacobian, hessians)
        precompile(f, (Problem, Vector{Float64}))
    end
    for f in (subgradient!, value_and_subgradient!)
        precompile(f, (Vector{Float64}, Problem, Vector{Float64}))
    end
end

end
