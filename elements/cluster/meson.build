# The command has the plan too, to tell whether old partial mosaics still hold.
plan_library = static_library('plan', 'plan.c', dependencies: [subsea_dep, cluster_dep], gnu_symbol_visibility: 'hidden')
plan_dep = declare_dependency(link_with: plan_library, include_directories: '.', dependencies: cluster_dep)

element_deps += plan_dep
element_files += files('partial-sink.c', 'partial-src.c')
