# Loads the package without Pkg. A second module of that name would make every exported name ambiguous, and the
# problems that are open would not be of its type, so a script that runs again keeps the first.
if !isdefined(@__MODULE__, :LVTest)
    Base.include(@__MODULE__, joinpath(@__DIR__, "src", "LVTest.jl"))
end
