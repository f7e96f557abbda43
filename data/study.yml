# The bundled book is an ordinary study. The first case of each chapter carries its exercises.
format: 1
title: Assessing data-limited fisheries
exercises: true
analyses:
  depletion:
    chapter: depletion
    title: Simulated trips shaped like Tijucas Bay
    country: Brazil
    species: Atlantic seabob
    series: {file: simulated/tijucas-june-trips.csv, source: simulated}
    printed: {file: published/tijucas/depletion-printed.csv, source: published}
    notes: >
      In June 2005, small trawlers in Tijucas Bay, southern Brazil, worked one ground for 24 days.
      Pezzuto and colleagues used 135 interviewed trips to estimate its stock of seabob. They did
      not print the trips, so ours are simulated with the same numbers of days and trips.

  biomass-dynamics:
    chapter: biomass-dynamics
    title: A simulated seabob-like stock
    series: {file: simulated/seabob-series.csv, source: simulated}
    fit: ml

  vulnerability:
    chapter: vulnerability
    title: The seabob trawl in Suriname
    country: Suriname
    axes: &suriname-psa
      file: published/guianas/psa-suriname.csv
      columns: {species: common_name}
      source: published
    published: *suriname-psa
    published_in: FAO (2013), Appendix 1
    notes: >
      Medley scored the species caught by Suriname's seabob trawlers, mostly from FishBase. He
      printed the axis scores, rounded to two decimals, but not the attribute scores. That rounding
      explains the small differences from his vulnerabilities and ranks.
  vulnerability-amazon:
    chapter: vulnerability
    title: The shrimp trawl on the Amazon shelf
    country: Brazil
    scores:
      file: published/amazon/psa-attributes.csv
      columns: {species: common_name}
      source: published
    published:
      file: published/amazon/psa-results.csv
      columns: {species: common_name}
      source: published
    published_in: FAO (2013), Table 5.4
    notes: >
      Aragão, Cintra and Silva scored the brown shrimp and two fishes caught with it, as a first
      trial of the method. Their axis scores are not the plain means of their attribute scores, and
      they print no weights, so our equal weights give slightly different results. Their quality
      scores for the weakfish cannot be means of its printed ones.

  fleet-bioeconomics:
    chapter: fleet-bioeconomics
    title: The Gulf of Paria
    country: Trinidad and Tobago and Venezuela
    species: Brown shrimp
    fleets:
      file: published/paria/fleet-parameters-unrounded.csv
      columns: &paria-prices {shrimp_price: shrimp_usd_per_t, bycatch_price: bycatch_usd_per_t}
      source: published
    accounts: {file: published/paria/fleet-accounts-2010.csv, source: published}
    r: 0.4
    k: 10000
    initial_biomass: 4971
    states: [0.3, 0.4, 0.6]
    published:
      file: published/paria/decision-tables.csv
      columns: {vessels: artisanal_vessels}
      source: published
    published_in: FAO (2013), Tables 3.5 and 3.6
    printed: {file: published/paria/printed.csv, source: published}
    notes: >
      Trinidad and Tobago shares this fishery with Venezuela; the fleets are those of 2010, and the
      accounts are Trinidad's. The study prints its catchabilities rounded. We recovered the
      unrounded ones from its biomass table, so our agreement with that table checks the arithmetic
      only. Its profits do not follow from its parameters, but its choice of the smallest fleet does.
  fleet-bioeconomics-rounded:
    like: fleet-bioeconomics
    title: The Gulf of Paria, with catchabilities as printed
    fleets: {file: published/paria/fleet-parameters.csv, columns: *paria-prices, source: published}
    notes: >
      The same fishery, with the rounded catchabilities of Table 3.3. The difference from the
      first case shows how much a single rounded digit matters.
