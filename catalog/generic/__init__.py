"""The Generic series: modelled pumps that give a duty a first sizing."""
