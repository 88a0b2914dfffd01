from alb_opt.report.advice import advice as advice
from alb_opt.report.advice import check_advice as check_advice
from alb_opt.report.advice import sweep_advice as sweep_advice
